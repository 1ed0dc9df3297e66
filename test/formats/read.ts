import { isError } from '../../core/fields/levels';
import { zoneNamed } from '../../core/time/zone';
import { chooseFormat, createReader } from '../../formats/choose';
import { cleanLine, frameRows } from '../../formats/entries';

export const TEN = '2026-03-01T10:00:00.000Z';

export const environment = { zone: zoneNamed('UTC'), durationUnit: null, modified: Date.UTC(2026, 2, 1, 12) };

export function rowOf(entry) {
  const { extra, repaired, time, ...fields } = entry;
  delete fields.notes;
  delete fields.found;
  return {
    ...fields,
    time: time === null ? null : new Date(time).toISOString(),
    error: entry.error ?? isError(entry.status, entry.level),
    parse: repaired ? 'repaired' : 'ok',
    ...Object.fromEntries(extra),
  };
}

/** Detects and reads some lines as the engine does, the choice going through JSON on its way to the reader. */
export async function read(text, options = {}, overrides = {}) {
  const lines = [text].flat().join('\n').split('\n').map(cleanLine);
  const choice = JSON.parse(JSON.stringify(await chooseFormat(lines, options)));
  const reader = await createReader(choice, {
    ...environment,
    durationUnit: options.durationUnit ?? null,
    ...overrides,
  });
  const rows = [];
  for (const { text, from, orphan } of frameRows(reader, lines)) {
    const entry = orphan ? null : reader.parse(text);
    rows.push({ ...(entry ? rowOf(entry) : { parse: 'unparsed', message: text }), line: from + 1 });
  }
  return { ...choice, reader, rows };
}

export const repeat = (count, line) =>
  Array.from({ length: count }, (_, at) => (typeof line === 'string' ? line : line(at)));
