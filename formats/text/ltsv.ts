import { isAddress } from '../web/addresses';
import type { Pair } from './pairs';
import { pairsFormat } from './pairs-format';
import { SAMPLE_RECORDS } from './record-settings';
import type { LearntRecords } from './record-settings';
import type { TextFormat } from './text-format';

const LABEL = /^[A-Za-z_@][\w.@-]{0,63}:/;

function scanLabelled(line: string): { pairs: Pair[]; repaired: boolean } | null {
  if (!LABEL.test(line)) return null;
  const cells = line.split('\t').filter((cell) => cell !== '');
  if (cells.length < 3 || !cells.every((cell) => LABEL.test(cell))) return null;
  const pairs = cells.map((cell): Pair => {
    const colon = cell.indexOf(':');
    return { key: cell.slice(0, colon), text: cell.slice(colon + 1).trim(), kind: 'untyped' };
  });
  return { pairs, repaired: false };
}

const labelled = pairsFormat(scanLabelled, {
  name: 'ltsv',
  title: 'Labelled tabs (LTSV)',
  samples: [
    'time:[01/Mar/2026:10:00:00 +0000]\thost:192.0.2.10\treq:GET /cart HTTP/1.1\tstatus:200\tsize:512\treqtime:0.031',
  ],
});

export const ltsv: TextFormat<LearntRecords> = {
  ...labelled,
  learn(lines) {
    const settings = labelled.learn(lines);
    // By this format's custom, `host` is Apache's %h, the client, and `vhost` the server.
    const hosts = lines
      .slice(0, SAMPLE_RECORDS)
      .flatMap((line) => /(?:^|\t)host:([^\t]*)/.exec(line)?.[1] ?? []);
    return hosts.length > 0 && hosts.every(isAddress)
      ? { ...settings, roles: { ...settings.roles, host: { slot: 'client' } } }
      : settings;
  },
};
