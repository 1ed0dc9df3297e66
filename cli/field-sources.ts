// Where each field of a file comes from, as example rows show it.
import type { LabelledLine, Part } from '../core/api/parts';
import type { Row } from '../core/api/queries';
import { declaredField, STANDARD_FIELDS } from '../core/fields/fields';
import { standardFirst } from '../core/fields/names';
import { allOf } from '../core/filter/tree';
import type { Filter } from '../core/filter/tree';
import type { LocalEngine } from '../engine/local-engine';
import type { OpenedLog } from './opened-log';

export interface FieldSource {
  field: string;
  /** `implied`: the value does not stand in the line as such, as when it is a sum or comes from a header. */
  from: 'key' | 'column' | 'place' | 'implied';
  key: string | null;
  /** It is only a piece of that key's value. */
  within: boolean;
  /** An example: its line, the text that gave the field, and the first and last character of that, from 1. */
  line: number;
  text: string | null;
  characters: [number, number] | null;
  example: string;
}

const SAMPLES = 8;
const SAMPLE_ROWS = 12;
/** Each search for fields that the samples lacked is a pass over the log. */
const MAX_SEARCHES = 8;
const FIELDS_A_SEARCH = 32;
const ORIGINS = { keys: 'key', columns: 'column', text: 'place' } as const;
const GIVEN_WITH: Record<string, string[] | undefined> = {
  method: ['request'],
  path: ['request'],
  query: ['request', 'path'],
  protocol: ['request'],
};

const isRead = (field: string): boolean =>
  !STANDARD_FIELDS.has(field) || declaredField(field)?.source === 'log';

function sourceIn({ line, text, layout, parts, message }: LabelledLine, field: string): FieldSource {
  const names = [field, ...(GIVEN_WITH[field] ?? [])];
  const [part]: Partial<Part>[] =
    field === 'message' && message
      ? [message]
      : names.flatMap((name) => parts.filter((each) => each.name === name));
  // A record's message is in several parts where fields were found inside it.
  const last = field === 'message' && !message ? parts.filter((each) => each.name === field).at(-1) : part;
  const to = last?.to ?? 0;
  const { from = 0, key = null, within = false, name = field } = part ?? {};
  return {
    field,
    from: part ? ORIGINS[layout] : 'implied',
    key,
    within: key !== null && ((within && !key.includes(' + ')) || name !== field),
    line,
    text: part ? text.slice(from, to) : null,
    characters: part ? [from + 1, to] : null,
    example: text,
  };
}

/** Rows spread over the file are looked at, and then the first rows that have a field which those lacked. */
export async function fieldSources(
  engine: LocalEngine,
  { id, status }: OpenedLog,
  entries: Filter | null,
  count: number,
): Promise<FieldSource[]> {
  const sources = new Map<string, FieldSource[]>(
    standardFirst(status.fields)
      .filter(isRead)
      .map((field) => [field, []]),
  );
  const learn = async (filter: Filter | null, offset: number): Promise<Row[]> => {
    const { rows } = await engine.rows(id, { filter, sort: { field: 'line' }, offset, limit: SAMPLE_ROWS });
    const lines = await engine.label(
      id,
      rows.map((row) => row.id),
    );
    rows.forEach(({ fields }, at) => {
      for (const [field, known] of sources) {
        // A repaired row's values may not stand where the others' do.
        if (!Object.hasOwn(fields, field) || (fields.parse === 'repaired' && known.length > 0)) continue;
        const source = sourceIn(lines[at], field);
        if (!known.some(({ from, key }) => from === source.from && key === source.key)) known.push(source);
      }
    });
    return rows;
  };

  const step = Math.max(SAMPLE_ROWS, Math.ceil(count / SAMPLES));
  for (let offset = 0; offset < count; offset += step) await learn(entries, offset);
  const absent = new Set<string>();
  for (let search = 0; search < MAX_SEARCHES && count > SAMPLES * SAMPLE_ROWS; search++) {
    const sought = [...sources]
      .flatMap(([field, known]) => (known.length > 0 || absent.has(field) ? [] : field))
      .slice(0, FIELDS_A_SEARCH);
    if (sought.length === 0) break;
    const parts = sought.map((field): Filter => ({ kind: 'field', field, tests: [{ is: 'present' }] }));
    const rows = await learn(allOf(entries, { kind: 'or', parts }), 0);
    if (rows.length === 0) for (const field of sought) absent.add(field);
  }
  return [...sources.values()].flatMap((known) =>
    known.length > 1 ? known.filter(({ from }) => from !== 'implied') : known,
  );
}
