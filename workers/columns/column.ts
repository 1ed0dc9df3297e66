import { deriveFrom } from '../../core/fields/fields';
import { LEVELS } from '../../core/fields/levels';
import { derivationIn } from '../../core/fields/names';
import { Dictionary } from '../../store/dictionary';
import type { DictionaryData } from '../../store/dictionary';
import { fieldToBuild } from '../../store/field-sources';
import { FLAG_ERROR } from '../kernel/assembly/layout';
import type { LogData } from '../log-data';
import { readIds } from '../pages';
import { parseStateOf } from '../rows/row-values';
import type { CodedColumn, Column } from './column-kinds';
import { derived } from './derived';

/** An id for each row of the log, or the descriptor of a file that holds them. */
export type BuiltIds = Uint32Array | number;

/** Columns that were built from the text when first asked for, by field. */
export type BuiltColumns = Map<string, { key: number; ids: BuiltIds; dictionary: DictionaryData }>;

function ofDictionary(dictionary: Dictionary, codes: CodedColumn['codes']): CodedColumn {
  return {
    size: dictionary.size,
    codes,
    value: (code) => dictionary.value(code),
    valueOnce: (code) => dictionary.decode(code),
  };
}

const ofFlags: CodedColumn = { size: 8, codes: ({ columns }) => columns.flags, value: (flags) => flags };

function indexedColumn(data: LogData, field: string): Column | null {
  switch (field) {
    case 'time':
    case 'duration':
    case 'bytes':
      return { numbers: ({ columns }) => columns[field] };
    case 'line':
      return {
        numbers: ({ columns, firstLine }) =>
          new Float64Array(columns.line).map((line) => firstLine + line + 1),
      };
    case 'path':
    case 'client':
    case 'method':
      return ofDictionary(data.dictionary(field), ({ columns }) => columns[field]);
    case 'status':
      return {
        size: 2 ** 16,
        digested: field,
        codes: ({ columns }) => columns.status,
        value: (code) => (code ? code - 1 : null),
      };
    case 'level':
      return {
        size: 7,
        digested: field,
        codes: ({ columns }) => columns.level,
        value: (code) => LEVELS[code - 1] ?? null,
      };
    case 'error':
      return derived(field, ofFlags, (flags) => (Number(flags) & FLAG_ERROR) !== 0);
    case 'parse':
      return derived(field, ofFlags, (flags) => parseStateOf(Number(flags)));
    case 'file': {
      const files: CodedColumn = {
        size: data.files.length,
        codes: ({ rows, file }) => new Uint32Array(rows).fill(file),
        value: (file) => file,
      };
      return derived(field, files, (file) => data.files[Number(file)].source.name);
    }
    default:
      return null;
  }
}

const NO_VALUES: CodedColumn = {
  size: 1,
  codes: ({ rows }) => new Uint8Array(rows),
  value: () => null,
};

/** Null for a field that needs a built column and has none: its values are then read from the text. */
export async function columnOf(data: LogData, field: string, built: BuiltColumns): Promise<Column | null> {
  const base = fieldToBuild(field, data.fields);
  const stored = base === null ? null : built.get(base);
  if (stored === undefined) return null;
  const derivation = derivationIn(field, data.fields);
  if (derivation) {
    await data.prepare([field]);
    const from = (await columnOf(data, derivation.from, built)) as CodedColumn;
    return derived(`${field} ${stored?.key}`, from, (value) => deriveFrom(derivation, value));
  }
  if (!stored) return indexedColumn(data, field) ?? NO_VALUES;
  const { ids } = stored;
  return ofDictionary(new Dictionary(stored.dictionary), ({ firstRow, rows }) =>
    typeof ids === 'number' ? readIds(ids, firstRow, rows) : ids.subarray(firstRow, firstRow + rows),
  );
}
