import { run } from '../templates/cutter';
import { isAddress } from '../web/addresses';
import { pairsFormat } from './pairs-format';
import type { LinePair } from './pairs-format';
import { SAMPLE_RECORDS } from './record-settings';
import type { LearntRecords } from './record-settings';
import type { TextFormat } from './text-format';

const LABEL = /^[A-Za-z_@][\w.@-]{0,63}:/;

function scanLabelled(line: string): { pairs: LinePair[]; repaired: boolean } | null {
  if (!LABEL.test(line)) return null;
  const cells = line.split('\t').filter((cell) => cell !== '');
  if (cells.length < 3 || !cells.every((cell) => LABEL.test(cell))) return null;
  let to = 0;
  const pairs = cells.map((cell): LinePair => {
    const [start, colon] = [line.indexOf(cell, to), cell.indexOf(':')];
    to = start + cell.length;
    return {
      key: cell.slice(0, colon),
      text: cell.slice(colon + 1).trim(),
      kind: 'untyped',
      start,
      from: start + colon + 1,
      to,
    };
  });
  return { pairs, repaired: false };
}

const VALUE = { slot: run('[^\\t]', { min: 0, trimmed: 'both' }), isFree: true };

const labelled = pairsFormat(scanLabelled, () => VALUE, {
  name: 'ltsv',
  title: 'Labelled tabs (LTSV)',
  samples: [
    'time:[01/Mar/2026:10:00:00 +0000]\thost:192.0.2.10\treq:GET /cart HTTP/1.1\tstatus:200\tsize:512\treqtime:0.031',
  ],
});

export const ltsv: TextFormat<LearntRecords> = {
  ...labelled,
  needs: /\t/,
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
