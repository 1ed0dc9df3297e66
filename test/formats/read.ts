import { isError } from '../../core/fields/levels';
import { zoneNamed } from '../../core/time/zone';
import { durationUnitOf } from '../../formats/choice';
import { chooseFormat } from '../../formats/choose';
import { createReader } from '../../formats/create-reader';
import { cleanLine, frameRows } from '../../formats/entries';
import { doubtsOf } from '../../formats/learn/doubts';
import { learnLines } from '../../formats/learn/learn-lines';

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
  const given = { ...environment, durationUnit: options.durationUnit ?? null, ...overrides };
  const learnt = await learnLines(await chooseFormat(lines, options), lines, given);
  const choice = JSON.parse(JSON.stringify(learnt.choice));
  const reader = await createReader(choice, given);
  const doubts = doubtsOf({ ...learnt, hasZone: false }).map(({ sentence }) => sentence);
  const warnings = [...choice.warnings, ...doubts, ...(choice.unitWarning ? [choice.unitWarning] : [])];
  const rows = [];
  const covered = new Set();
  for (const { text, from, to, orphan } of frameRows(reader, lines)) {
    for (let at = from; at < to; at++) covered.add(at);
    const entry = orphan ? null : reader.parse(text);
    rows.push({ ...(entry ? rowOf(entry) : { parse: 'unparsed', message: text }), line: from + 1 });
  }
  return { ...choice, durationUnit: durationUnitOf(choice), warnings, reader, rows, covered };
}

export const repeat = (count, line) =>
  Array.from({ length: count }, (_, at) => (typeof line === 'string' ? line : line(at)));
