// Writes a format file's pattern from a labelled line. Punctuation and keys are kept as they are, and each value
// becomes what any value in its place could be, so that the pattern fits the log's other lines.
import { escapeRegex } from '../../core/text/escape-regex';
import type { LabelledLine, Part, Span } from '../../core/api/parts';

/** Of the lines at hand, this share must have a message's shape for its words to be counted by place. */
const USUAL = 0.8;

/** What a value of each field looks like. It is used only if the example looks so. */
const NUMBER_SHAPES: Record<string, string | undefined> = {
  status: String.raw`-?[\d.]+|-`,
  bytes: String.raw`-?[\d.]+|-`,
};
/** Inside a message, where other text may stand in the same place. */
const WORD_SHAPES: Record<string, string | undefined> = {
  status: String.raw`\d{1,4}(?![.:]?\w)|-`,
  bytes: String.raw`\d+(?![.:]?\w)|-`,
  method: String.raw`[A-Z]{3,}\b`,
  client: String.raw`\d+(?:\.\d+){3}(?::\d+)?|[\da-fA-F]*:[\da-fA-F]*:[\da-fA-F:.]+`,
  path: String.raw`/[^\s"';|]*`,
};

const escaped = (text: string): string => escapeRegex(text).replaceAll('\t', '\\t');

export const groupName = (name: string): string => name.replace(/\W/g, '_').replace(/^\d/, '_$&');

const grouped = (name: string | null, source: string): string =>
  name ? `(?<${groupName(name)}>${source})` : source.includes('|') ? `(?:${source})` : source;

/** Columns are padded, so spaces may come and go around a bracket or bar. */
function gapSource(gap: string): string {
  return gap.replace(/ +(?=[\]|])|(?<=[[|]) +| +|[^ ]/g, (piece, at: number) => {
    if (piece[0] !== ' ') {
      const before = /[\]|]/.test(piece) && at === 0 ? ' *' : '';
      return before + escaped(piece) + (/[[|]/.test(piece) && at === gap.length - 1 ? ' *' : '');
    }
    return /[\]|]/.test(gap.charAt(at + piece.length)) || /[[|]/.test(gap.charAt(at - 1)) ? ' *' : ' +';
  });
}

function timeSource(time: string): string {
  const pieces =
    /(?<=\d:\d\d:\d\d)[.,]\d+|(?<=:\d\d(?:[.,]\d+)? ?)(?:[+-]\d\d(?::?\d\d)?|Z)$|\d+|\p{L}+| +|[^]/gu;
  return time.replace(/(?<=\d:\d\d:\d\d)(?![.,:]?\d)/, '.0').replace(pieces, (piece) => {
    if (/^[.,]\d/.test(piece)) return String.raw`(?:[.,]\d+)?`;
    if (/^(?:[+-]\d|Z$)/.test(piece)) return String.raw`(?:Z|[+-][\d:]+)`;
    if (/^\d/.test(piece)) return String.raw`\d+`;
    return /^\p{L}/u.test(piece) ? String.raw`[^\s\d]+` : piece[0] === ' ' ? ' +' : escaped(piece);
  });
}

const isEnclosed = (text: string, { from, to }: Span): boolean =>
  /(?:^|[\t;|,[(] *)$/.test(text.slice(0, from)) && /^(?:[\t;,)]| *[\]|])/.test(text.slice(to));

function valueSource(text: string, part: Part, shapes: typeof WORD_SHAPES): string {
  const value = text.slice(part.from, part.to);
  if (part.name === 'time' || (part.fits.includes('time') && /\D/.test(value))) return timeSource(value);
  if (part.name === 'duration' && /^[\d.]+ ?\p{L}*$/u.test(value))
    return String.raw`[\d.]+${value.includes(' ') ? ' ?' : ''}[a-zµμ]${/\d$/.test(value) ? '*' : '+'}|-`;
  const shape = shapes[part.name ?? ''];
  if (shape && new RegExp(`^(?:${shape})$`).test(value)) return shape;

  const after = text.slice(part.to);
  if (text[part.from - 1] === '"' && after[0] === '"') return String.raw`(?:[^"\\]|\\.)*`;
  const stop = /^[^\w ]|^ +([\]|])/.exec(after);
  const mark = stop?.[1] ?? stop?.[0] ?? '';
  const endsAtMark = mark.trim() !== '' && !value.includes(mark);
  const word = endsAtMark ? `[^\\s${mark.replace(/[\\\]^-]/, '\\$&')}]+` : '\\S+';
  // Between two marks a value may have any number of words, or none.
  if (isEnclosed(text, part) && !value.includes(mark)) return `(?:${word}(?: +${word})*)?`;
  const spaces = value.match(/ +/g)?.length ?? 0;
  return spaces > 0 ? `${word}(?: +${word}){${spaces}}` : word;
}

const isUnnamed = ({ name }: Part): boolean => name === null || name === 'message';

/** Unnamed words that fill a cell between two marks are one value, since other lines have more or fewer. */
function withCellsJoined(text: string, parts: Part[], message: Span | null): Part[] {
  const joined: Part[] = [];
  for (let at = 0; at < parts.length; at++) {
    let last = at;
    const follows = (next?: Part): boolean =>
      next !== undefined &&
      isUnnamed(next) &&
      next.from !== message?.from &&
      /^ +$/.test(text.slice(parts[last].to, next.from));
    while (isUnnamed(parts[at]) && follows(parts[last + 1])) last++;
    const cell = { ...parts[at], to: parts[last].to, fits: [] };
    if (last > at && isEnclosed(text, cell)) {
      joined.push(cell);
      at = last;
    } else joined.push(parts[at]);
  }
  return joined;
}

/** A span's parts with what stands before each. `capture` wraps a part's own pattern. */
function sequence(
  text: string,
  from: number,
  parts: Part[],
  shapes = NUMBER_SHAPES,
  capture = ({ name }: Part, source: string): string => grouped(name === 'message' ? null : name, source),
): string {
  const gaps = parts.map((part, at) => text.slice(parts[at - 1]?.to ?? from, part.from));
  return parts
    .map((part, at) => gapSource(gaps[at]) + capture(part, valueSource(text, part, shapes)))
    .join('');
}

/** A path's group takes its query too, since other lines have none. */
const withWholeTarget = ({ text, parts }: LabelledLine): Part[] =>
  parts.flatMap((part, at) => {
    const isQuery = (each?: Part): boolean => each?.name === 'query' && text[each.from - 1] === '?';
    if (isQuery(part) && parts[at - 1]?.name === 'path') return [];
    return part.name === 'path' && isQuery(parts[at + 1]) ? { ...part, to: parts[at + 1].to } : part;
  });

/** A request line in quotes is one group, since others lack a protocol or have spaces in their path. */
function withWholeRequest(text: string, parts: Part[]): Part[] {
  const at = parts.findIndex(({ name, from }) => name === 'method' && text[from - 1] === '"');
  const last = at + (parts[at + 2]?.name === 'protocol' ? 2 : 1);
  if (at < 0 || parts[at + 1]?.name !== 'path' || text[parts[last].to] !== '"') return parts;
  return [
    ...parts.slice(0, at),
    { ...parts[at], to: parts[last].to, name: 'request' },
    ...parts.slice(last + 1),
  ];
}

/** A `-` gave nothing in this line, so it takes the name that its place has in another. */
function withBlanksNamed(text: string, head: Part[], others: LabelledLine[]): Part[] {
  const everyPart = new RegExp(
    `^${sequence(text, 0, head, NUMBER_SHAPES, (_, source) => `(${source})`)}`,
    'd',
  );
  const named = [...head];
  for (const other of others) {
    const spans = everyPart.exec(other.text)?.indices?.slice(1) ?? [];
    spans.forEach((span, at) => {
      const { name = null } = other.parts.find(({ from, to }) => from === span?.[0] && to === span[1]) ?? {};
      const isBlank = named[at].name === null && text.slice(named[at].from, named[at].to) === '-';
      if (isBlank && name !== 'message' && !named.some((part) => part.name === name))
        named[at] = { ...named[at], name };
    });
  }
  return named;
}

/** The message keeps all its text, and an entry whose message lacks the values is still read. */
function messageSource(text: string, message: Span, parts: Part[], others: LabelledLine[]): string {
  const values = parts.filter(({ name }) => name !== null && name !== 'message');
  if (values.length === 0) return '(?<message>.*)';
  const upTo = (last: Part): Part[] => parts.slice(0, parts.indexOf(last) + 1);
  const byPlace = sequence(text, message.from, upTo(values[values.length - 1]), WORD_SHAPES);
  const fitting = others.filter((line) =>
    new RegExp(`^${byPlace}`).test(line.text.slice(line.message?.from)),
  );
  if (fitting.length >= others.length * USUAL) return `(?<message>(?:${byPlace})?.*)`;

  /** Leads up to a part and takes it. `name` is that of its group. */
  const search = (part: Part, name: string | null): string => {
    const previous: Part | undefined = parts[parts.indexOf(part) - 1];
    const value = grouped(name, valueSource(text, part, WORD_SHAPES));
    // Another value is no landmark, since it changes from line to line.
    const from = previous && !isUnnamed(previous) ? previous.to : message.from;
    const lead = /(?<![\w./-])[A-Za-z_][\w.-]*\W{1,3}$/.exec(text.slice(from, part.from))?.[0];
    const tellsItself = WORD_SHAPES[part.name ?? ''] && !NUMBER_SHAPES[part.name ?? ''];
    if (lead && (!tellsItself || lead.includes('='))) return String.raw`[^\n]*?\b${gapSource(lead)}${value}`;
    if (tellsItself) return String.raw`[^\n]*?(?<![\w./])${value}`;
    const gap = gapSource(text.slice(previous?.to ?? message.from, part.from));
    return (previous ? search(previous, null) : '') + gap + value;
  };
  const searches = values.map((part) => search(part, part.name));
  return `${searches.map((each) => `(?=(?:${each})?)`).join('')}(?<message>.*)`;
}

export interface LinePattern {
  pattern: string;
  /** What the first line of any entry begins with: all up to the time. Null if there is no time. */
  start: string | null;
}

/** `others` are more lines of the log, as they are read now. */
export function patternOf(line: LabelledLine, others: LabelledLine[]): LinePattern {
  const { text, message } = line;
  const parts = withCellsJoined(text, withWholeRequest(text, withWholeTarget(line)), message);
  const head = withBlanksNamed(
    text,
    parts.filter(({ to }) => !message || to <= message.from),
    others,
  );
  const inner = parts.filter(({ from, to }) => message && from >= message.from && to <= message.to);
  const tail = parts.slice(head.length + inner.length);
  const ending = (from: number): string => gapSource(text.slice(from).trimEnd());

  let pattern = `^${sequence(text, 0, head)}`;
  const headEnd = head.at(-1)?.to ?? 0;
  if (!message) pattern += `${ending(headEnd)}(?<rest_of_line>[^\\n]+)?`;
  else {
    // An entry's message may be empty, and its line then ends early.
    pattern += gapSource(text.slice(headEnd, message.from)).replace(/ \+$/, '(?: +|$)');
    pattern += messageSource(text, message, inner, others);
    if (message.to < text.trimEnd().length)
      pattern += `${sequence(text, message.to, tail)}${ending(tail.at(-1)?.to ?? message.to)}$`;
  }
  const timed = parts.slice(0, parts.findIndex(({ name }) => name === 'time') + 1);
  const unnamed = (_: Part, source: string): string => grouped(null, source);
  return { pattern, start: timed.length > 0 ? `^${sequence(text, 0, timed, NUMBER_SHAPES, unnamed)}` : null };
}
