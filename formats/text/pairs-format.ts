import type { Pair } from './pairs';
import { readRecord } from './record';
import { learnRecords, SAMPLE_RECORDS } from './record-settings';
import type { LearntRecords } from './record-settings';
import type { TextFormat } from './text-format';

type Scan = (line: string) => { pairs: Pair[]; repaired: boolean } | null;

/** A format whose lines are each a run of pairs. */
export const pairsFormat = (
  scan: Scan,
  about: Pick<TextFormat, 'name' | 'title' | 'samples'>,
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
  }),
  describe: (settings) => settings.description,
});
