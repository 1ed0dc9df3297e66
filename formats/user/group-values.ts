// From a pattern's groups to the values that a format file makes of them.
import { decodePercent } from '../web/escapes';

export type Groups = Record<string, string | undefined>;

/** Windows gives a zone as the minutes to add to local time to get UTC, so `+480` is `-08:00`. */
function offsetOfBias(text: string): string {
  const bias = Number(text.replace(/^\+/, ''));
  if (text === '' || !Number.isInteger(bias)) return text;
  const [hours, minutes] = [Math.floor(Math.abs(bias) / 60), Math.abs(bias) % 60];
  return `${bias > 0 ? '-' : '+'}${String(hours).padStart(2, '0')}:${String(minutes).padStart(2, '0')}`;
}

const DECODE = {
  'percent-encoded': decodePercent,
  'form-encoded': (text: string) => decodePercent(text.replaceAll('+', ' ')),
  'doubled-quotes': (text: string) => text.replaceAll('""', '"'),
  'utc-bias': offsetOfBias,
};

/** The `types` that are text in some encoding. */
export const DECODINGS: ReadonlyMap<string, (text: string) => string> = new Map(Object.entries(DECODE));
export const DECODING_NAMES = Object.keys(DECODE) as (keyof typeof DECODE)[];

/** `{name}`, or `{first|second}` for the first of some groups that took part in the match. */
const PLACEHOLDER = /\{([\w|]+)\}/;

/** Fixed texts at the even places, and between them the names to choose from. */
const piecesOf = (template: string): (string | string[])[] =>
  template.split(PLACEHOLDER).map((piece, at) => (at % 2 === 0 ? piece : piece.split('|')));

export const groupsUsedBy = (template: string): string[] =>
  piecesOf(template).flatMap((piece) => (typeof piece === 'string' ? [] : piece));

/** Decodes the groups in place, and returns them with `templates` filled in and the groups that those use left out. */
export function valueMaker(
  templates: Record<string, string>,
  types: Record<string, string> = {},
): (groups: Groups) => Groups {
  const encoded = Object.entries(types).filter(([, type]) => DECODINGS.has(type));
  const recipes = Object.entries(templates).map(([name, template]) => ({
    name,
    pieces: piecesOf(template),
    used: groupsUsedBy(template),
  }));
  return (groups) => {
    for (const [name, type] of encoded) groups[name] &&= DECODINGS.get(type)?.(groups[name]);
    if (recipes.length === 0) return groups;
    const tookPart = (name: string): boolean => groups[name] !== undefined;
    const values = { ...groups };
    for (const { used } of recipes) for (const name of used) values[name] = undefined;
    for (const { name, pieces, used } of recipes)
      if (used.length === 0 || used.some(tookPart))
        values[name] = pieces
          .map((piece) => (typeof piece === 'string' ? piece : (groups[piece.find(tookPart) ?? ''] ?? '')))
          .join('');
    return values;
  };
}
