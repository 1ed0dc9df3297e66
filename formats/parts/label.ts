// Says which part of an entry's text gave which field. It works backwards from the entry, so it serves every
// reader alike. Where two places hold the same value, keys and order decide.
import type { LabelledLine } from '../../core/api/parts';
import { Entry } from '../entry';
import { cellsOf } from './cells';
import type { Setting } from './find-values';
import { recordParts } from './record-parts';
import { rolesFitting } from './roles';
import { textParts } from './text-parts';

export interface Surroundings extends Setting {
  /** The lines before the entry that are no rows, such as a header. */
  above: readonly string[];
  /** The patterns of a format file, whose groups tell exactly where values stand. */
  patterns?: readonly string[];
}

const MAX_LENGTH = 20_000;
const MAX_PARTS = 200;

/** A null entry is an unparsed row, all of whose parts are unlabelled. */
export function labelParts(
  whole: string,
  read: Entry | null,
  where: Surroundings,
): Omit<LabelledLine, 'line'> {
  const entry = read ?? new Entry();
  const record = whole.length > MAX_LENGTH || where.patterns ? null : cellsOf(whole, where.above);
  const layout = record?.layout ?? 'text';
  const text = layout === 'text' ? whole.slice(0, MAX_LENGTH).split('\n', 1)[0] : whole;
  const { found, message } =
    record && layout !== 'text'
      ? { found: recordParts(text, record.cells.slice(0, MAX_PARTS), entry, where), message: null }
      : textParts(text, entry, where);
  const parts = found
    .filter(({ from, to }) => from < to)
    .sort((a, b) => a.from - b.from)
    .slice(0, MAX_PARTS)
    .map((part) => ({ ...part, fits: rolesFitting(text.slice(part.from, part.to), where.clock) }));
  const cut = text.length === MAX_LENGTH || found.length > MAX_PARTS;
  return {
    text,
    ...(cut && { cut }),
    layout,
    parts,
    message: message && { from: message.from, to: message.to },
  };
}
