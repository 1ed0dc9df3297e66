import type { Environment } from '../format';
import type { Slot, Template } from '../template';
import { recordTemplate } from '../templates/record-template';
import type { Pair } from './pairs';
import { readRecord } from './record';
import { learnRecords, SAMPLE_RECORDS } from './record-settings';
import type { LearntRecords } from './record-settings';
import type { TextFormat } from './text-format';

/** A pair, with where its key begins and where its value stands, without quotes. */
export interface LinePair extends Pair {
  start: number;
  from: number;
  to: number;
}

type Scan = (line: string) => { pairs: LinePair[]; repaired: boolean } | null;
/** How a value like this one ends. `isFree` is false if it could not stand first. */
type SlotOf = (pair: LinePair) => { slot: Slot; isFree: boolean };

function templateOf(
  line: string,
  pairs: LinePair[],
  slotOf: SlotOf,
  settings: LearntRecords,
  environment: Environment,
): Template | null {
  const slots = pairs.map(slotOf);
  if (!slots[0].isFree) return null;
  const values = pairs.flatMap((pair, at) =>
    pair.kind === 'flag' ? [] : { pair, from: pair.from, to: pair.to, slot: slots[at].slot },
  );
  const parts = pairs.map(({ start, to, kind }): [number, number] => [start, to + (kind === 'text' ? 1 : 0)]);
  return recordTemplate(
    { line, pairs, values, parts: slots.every(({ isFree }) => isFree) ? parts : undefined },
    settings,
    environment,
  );
}

/** A format whose lines are each a run of pairs. */
export const pairsFormat = (
  scan: Scan,
  slotOf: SlotOf,
  about: Pick<TextFormat, 'name' | 'title' | 'samples' | 'needs'>,
): TextFormat<LearntRecords> => ({
  ...about,
  learn(lines) {
    const records = [];
    for (const line of lines) {
      const record = scan(line);
      if (record && records.push(record.pairs) === SAMPLE_RECORDS) break;
    }
    return learnRecords(records);
  },
  reader: (settings, environment) => ({
    parse(text) {
      const record = scan(text);
      const entry = record && readRecord(record.pairs, settings, environment);
      if (entry && record.repaired) entry.repair('a quote that is never closed');
      return entry;
    },
    template(line) {
      const record = scan(line);
      return record && !record.repaired
        ? templateOf(line, record.pairs, slotOf, settings, environment)
        : null;
    },
  }),
  describe: (settings) => settings.description,
});
