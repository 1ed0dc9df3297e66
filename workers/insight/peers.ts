// A value is compared only among the entries that could have its field. An application's lines have no client, and
// that must not make every client look special.
import { derivationOf } from '../../core/fields/fields';
import type { LogData } from '../log-data';
import { filesName } from './sources';
import type { SampledRow, Trait } from './traits';

export interface Peers {
  /** Whether a row is of a kind, by its file and by being a request or not, in which the field occurs. */
  isAlike(row: SampledRow): boolean;
  /** Whether it could have the field. */
  has(row: SampledRow): boolean;
  /** Says which entries those are, after the word "entries". */
  phrase: string;
}

export const EVERY_ROW: Peers = { isAlike: () => true, has: () => true, phrase: '' };

/** An entry without one of these did not record it. Without a user or an exception, it had none. */
const ALWAYS_THERE = ['client', 'method', 'path', 'protocol', 'status', 'level'];
/** Among more files, too few rows of each are sampled to tell what it lacks, and those of one format count as one. */
const MOST_FILES = 20;

const baseOf = ({ field, within }: Trait): string => within ?? derivationOf(field)?.from ?? field;

export function peersAmong(data: LogData, rows: SampledRow[]): (trait: Trait) => Peers {
  const formats = data.files.map(({ format }) => format.title);
  const groups = formats.map((title, file) => (formats.length > MOST_FILES ? formats.indexOf(title) : file));
  const kindOf = ({ file, isRequest }: SampledRow): number => groups[file] * 2 + +isRequest;

  function peersOf(field: string): Peers {
    const isOwn = (trait: Trait): boolean =>
      trait.field === field || (field === 'message' && (trait.field === 'pattern' || trait.within === field));
    const having = new Set(rows.filter(({ traits }) => traits.some(isOwn)));
    const kinds = new Set([...having].map(kindOf));
    const isAlike = (row: SampledRow): boolean => kinds.has(kindOf(row));
    if (ALWAYS_THERE.includes(field))
      return { isAlike, has: (row) => having.has(row), phrase: `with a ${field}` };
    const files = new Set(rows.filter(isAlike).map(({ file }) => file));
    const isWholeFiles = rows.every((row) => isAlike(row) || !files.has(row.file));
    const phrase = isWholeFiles
      ? `in ${filesName([...files].map((file) => data.files[file].source.name).sort())}`
      : 'that could have it';
    return { isAlike, has: isAlike, phrase };
  }

  const known = new Map<string, Peers>();
  return (trait) => {
    const field = trait.field === 'pattern' ? 'message' : baseOf(trait);
    if (!known.has(field)) known.set(field, peersOf(field));
    return known.get(field) as Peers;
  };
}
