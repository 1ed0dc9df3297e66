// What the patterns of known formats are made of. Each piece ends at a character that it cannot hold, so none backtracks far.
export const raw = String.raw;

export const word = (name: string): string => raw`(?<${name}>\S+)`;

export const words = (names: string, gap = ' '): string => names.split(/\s+/).map(word).join(gap);

/** Digits, or a dash for none. */
export const count = (name: string): string => raw`(?<${name}>\d+|-)`;

export const quoted = (name: string): string => raw`"(?<${name}>[^"\\]*(?:\\.[^"\\]*)*)"`;

/** Whatever a later version or a setting adds. */
export const REST = '(?: (?<rest_of_line>.*))?$';

/** A URL, which stays a column besides giving the host and the path. */
export const url = (end: string): string =>
  raw`(?<url>[a-z]+://(?<host>[^/?${end}]*)(?:/(?<below>[^${end}]*))?|[^${end}]*)`;
export const URL_VALUES = { path: '/{below}' };

export const TEN = '2026-03-01T10:00:00.000Z';
