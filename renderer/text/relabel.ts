// Turns "this part is the status" into the text of a format file.
import type { Preview } from '../../core/api/engine';
import type { LabelledLine, Part } from '../../core/api/parts';
import { STANDARD_FIELDS } from '../../core/fields/fields';
import { groupName, patternOf } from './line-pattern';

/** The keys of a format file that are written here. Any others are passed on. */
export interface FormatDraft {
  version: number;
  name?: string;
  base?: string;
  fields?: Record<string, string | null>;
  pattern?: string | unknown[];
  multiline?: unknown;
  samples?: unknown[];
  durationUnit?: string;
  dateOrder?: string;
}

/** A standard field or `request`; `column` for a column of the log's own. */
export type Role = string;
export const COLUMN = 'column';

const MAX_PATTERNS = 8;
const OF_REQUEST = ['method', 'path', 'query', 'protocol'];

export const isStandard = (name: string | null): boolean =>
  name === 'request' || STANDARD_FIELDS.has(name ?? '');

/** Whether a part of this name must give way to one with the role. */
const clashes = (name: string | null, role: Role): boolean =>
  name === role ||
  (role === 'request' && OF_REQUEST.includes(name ?? '')) ||
  (name === 'request' && role === 'path');

function freeColumn({ parts }: LabelledLine, fields: string[]): string {
  for (let number = 1; ; number++) {
    const name = `${COLUMN}${number}`;
    if (!fields.includes(name) && !parts.some((part) => part.name === name)) return name;
  }
}

/** The key or column by which `fields` can name a part; null if it has only its place. */
function keyOf({ key, name, within }: Part): string | null {
  if (key !== undefined && !within) return key;
  return isStandard(name) ? null : name;
}

/** A piece of a record's value can be told from the rest only by a pattern, which a record does not have. */
export const canRelabel = (line: LabelledLine, part: Part): boolean =>
  (line.layout === 'text' && !line.cut) || keyOf(part) !== null;

/** In text, `fields` can name what the base reads: a column, or a field that should be none. */
function keyInText({ fields = {} }: FormatDraft, { name }: Part, role: Role): string | null {
  if (name === null || name === 'message' || name === 'request') return null;
  const given = Object.keys(fields).find(
    (key) => fields[key] === name || (fields[key] === null && `_${key}` === name),
  );
  if (given) return given;
  // A field's former value is kept under its name with a `_`, which the base does not know.
  return (isStandard(name) ? role === COLUMN : name[0] !== '_') ? name : null;
}

function byKey(draft: FormatDraft, line: LabelledLine, own: string, role: Role): FormatDraft {
  const rivals = [
    ...line.parts.filter(({ name }) => clashes(name, role)).flatMap((each) => keyOf(each) ?? []),
    ...Object.keys(draft.fields ?? {}).filter((key) => draft.fields?.[key] === role),
  ];
  const fields = {
    ...draft.fields,
    ...Object.fromEntries(rivals.map((key) => [key, null])),
    [own]: role === COLUMN ? null : role,
  };
  return { ...draft, fields };
}

/** The line with one part renamed. The part that had the name becomes a column, so that its values are kept. */
function renamed(line: LabelledLine, part: Part, role: Role, fields: string[]): LabelledLine {
  if (role === 'message') {
    const parts = line.parts.map((each) => {
      if (each.from >= part.from) return each === part || each.name === null ? { ...each, name: role } : each;
      return each.name === role ? { ...each, name: null } : each;
    });
    return { ...line, parts, message: { from: part.from, to: line.text.length } };
  }
  const column = freeColumn(line, fields);
  let spare: string | null = role === COLUMN ? null : column;
  const parts = line.parts.map((each) => {
    if (each === part) return { ...each, name: role === COLUMN ? column : role };
    if (!clashes(each.name, role)) return each;
    const name = spare;
    spare = null;
    return { ...each, name };
  });
  return { ...line, parts };
}

function byPattern(draft: FormatDraft, preview: Preview, line: LabelledLine): FormatDraft {
  const lines = preview.lines ?? [];
  const first = patternOf(line, lines);
  const made = [first];
  // Lines of another shape go on being read as they are.
  for (const other of lines) {
    const isTold = other.parts.some(({ name }) => name !== null && name !== 'message');
    const fits = made.some(({ pattern }) => new RegExp(pattern).test(other.text));
    if (isTold && !fits && made.length < MAX_PATTERNS) made.push(patternOf(other, lines));
  }
  const starts = [...new Set(made.map(({ start }) => start))];
  // By its start, an entry that no pattern fits stays a row of its own and is not lost in the one above.
  const multiline = starts.includes(null)
    ? preview.rows.some(({ raw }) => raw.includes('\n'))
    : line.message !== null && { start: starts.join('|') };
  return {
    ...draft,
    base: undefined,
    fields: undefined,
    durationUnit: draft.durationUnit ?? line.parts.find(({ unit }) => unit)?.unit,
    pattern: made.length === 1 ? first.pattern : made.map(({ pattern }) => pattern),
    multiline: draft.multiline ?? multiline,
    samples: [line.text],
  };
}

/** Renames groups in place, which keeps all else that a pattern says. */
function inPatterns(draft: FormatDraft, names: Map<string, string>): FormatDraft {
  const pattern = JSON.stringify(draft.pattern).replace(
    /(?<=\(\?<)\w+(?=>)/g,
    (name) => names.get(name) ?? name,
  );
  return { ...draft, pattern: JSON.parse(pattern) };
}

/** The format that reads the log as `draft` does, except that a part has another role. */
export function relabel(
  draft: FormatDraft,
  preview: Preview,
  line: LabelledLine,
  part: Part,
  role: Role,
): FormatDraft {
  const key = line.layout === 'text' ? keyInText(draft, part, role) : keyOf(part);
  if (draft.base && key) return byKey(draft, line, key, role);
  const changed = renamed(line, part, role, preview.fields);
  const changes = line.parts.flatMap(({ name }, at) =>
    name === changed.parts[at].name ? [] : [[name, changed.parts[at].name]],
  );
  const areGroups = changes.flat().every((name) => name !== null && name !== 'message');
  // A group inside a message fits only values of its role, so it is written anew.
  const isInMessage = line.message !== null && part.to > line.message.from;
  if (!draft.pattern || !areGroups || isInMessage) return byPattern(draft, preview, changed);
  return inPatterns(
    draft,
    new Map(changes.map(([from, to]) => [groupName(from ?? ''), groupName(to ?? '')])),
  );
}
