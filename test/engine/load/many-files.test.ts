// Small files share tasks, workers and templates. None of that may show in how one of them reads.
import { utimesSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { beforeAll, expect, test } from 'vitest';
import { repeat } from '../../formats/read';
import { scratchFolder, withLog } from '../../support/engine';
import { makeLog } from '../../support/logs';

const { write } = scratchFolder();
const lines = (lineAt: (at: number) => string): string => `${repeat(20, lineAt).join('\n')}\n`;
const w3c = (taken: string): string =>
  '#Fields: date time c-ip cs-method cs-uri-stem sc-status time-taken\n' +
  lines((at) => `2026-03-01 10:00:${10 + at} 192.0.2.${at} GET /a 200 ${taken}`);
const dated = (last: string): string =>
  lines((at) => `${at < 19 ? '03/04/2026' : last} 10:00:${10 + at} INFO saved the cart`);
const elapsed = (value: number): string =>
  lines((at) => JSON.stringify({ time: `2026-03-01T10:00:${10 + at}Z`, level: 'info', elapsed: value * at }));
const columns = (fields: string): string =>
  `#Fields: date time cs-uri-stem ${fields}\n${lines((at) => `2026-03-01 10:00:${10 + at} /a 200 404`)}`;
const logged = (rest: string): string => lines((at) => `2026-03-01 10:00:${10 + at},250 INFO ${rest}`);
const access = (tail: string): string =>
  lines((at) => `192.0.2.1 - - [01/Mar/2026:10:00:${10 + at} +0000] "GET /a HTTP/1.1" 200 5 "-" "-" ${tail}`);
const syslog = lines((at) => `Mar  1 10:00:${10 + at} web1 sshd[70]: session opened`);

/** Most come in pairs that look alike, and must be read differently. */
const CONTENTS: Record<string, string | Buffer> = {
  'w3c-milliseconds': w3c('46'),
  'w3c-seconds': w3c('0.5'),
  'day-first': dated('13/04/2026'),
  'month-first': dated('03/14/2026'),
  'json-milliseconds': elapsed(40),
  'json-seconds': elapsed(0.125),
  'syslog-2021': syslog,
  'syslog-2024': syslog,
  'status-first': columns('sc-status sc-bytes'),
  'bytes-first': columns('sc-bytes sc-status'),
  'with-logger': logged('[main] shop.Cart: saved the cart'),
  'without-logger': logged('[main] shop.Cart saved the cart'),
  'access-microseconds': access('4000'),
  'access-seconds': access('4.000'),
  'client-in-all': logged('[main] shop.Cart: saved for 192.0.2.1'),
  'client-in-half': logged(
    '[main] shop.Cart: saved for 192.0.2.1\n2026-03-01 10:01:00,250 INFO [main] shop.Cart: done',
  )
    .split('\n', 20)
    .join('\n'),
  'late-json': logged('[main] shop.Cart: saved the cart').repeat(4) + elapsed(40),
  'late-header': access('4000') + w3c('46'),
  'damaged-combined': makeLog('combined', { entries: 20, damaged: 0.2 }),
  'damaged-application': makeLog('application', { entries: 20, damaged: 0.2 }),
  packed: gzipSync(w3c('7')),
  wide: Buffer.from(`\ufeff${w3c('8')}`, 'utf16le'),
};
const NAMES = Object.keys(CONTENTS);
/** Enough that the later files are opened, and sent to the workers, in the way of many. */
const COPIES = 5;

function copyOf(name: string, copy: number): string {
  const path = write(`${copy}/${name}`, CONTENTS[name]);
  const written = new Date(`${/\d{4}$/.exec(name)?.[0] ?? 2026}-06-01`);
  utimesSync(path, written, written);
  return path;
}

/** For each file, all that is said of it and of its rows. */
const readingsOf = (paths: string[], workers: number) =>
  withLog(
    paths,
    async ({ status, rows }) => {
      // Several files are shown merged by time.
      const all = (await rows()).sort((one, other) => one.id - other.id);
      return status.files.map(({ path, reading, ...file }) => ({
        ...file,
        // The text of a doubt counts the entries of all files.
        reading: { ...reading, doubts: reading.doubts.map((doubt) => ({ ...doubt, text: null })) },
        rows: all
          .filter(({ fields }) => fields.file === path)
          .map(({ fields }) => ({ ...fields, file: null })),
      }));
    },
    { workers },
  );

const alone = new Map();

beforeAll(async () => {
  for (const name of NAMES) alone.set(name, (await readingsOf([copyOf(name, 0)], 1))[0]);
});

test('files that look alike are read differently', () => {
  for (const at of [0, 2, 4, 6, 8, 10, 12, 14]) {
    const [one, other] = NAMES.slice(at).map((name) => alone.get(name).rows);
    expect(one).toHaveLength(20);
    expect(one[1]).not.toEqual(other[1]);
  }
});

test('rows below a header keep the numbers of their lines', () => {
  const numbers = alone.get('w3c-seconds').rows.map(({ line }: { line: number }) => line);
  expect(numbers).toEqual(Array.from({ length: 20 }, (_, at) => at + 2));
});

const mixed = repeat(COPIES, () => NAMES).flat();

test.each([
  ['in turns', mixed, 2],
  ['backwards', [...mixed].reverse(), 3],
  ['in runs of one kind', [...mixed].sort(), 1],
])('each file reads among others %s as it does alone', async (_, names, workers) => {
  const paths = names.map((name, at) => copyOf(name, at));
  expect(await readingsOf(paths, workers)).toEqual(names.map((name) => alone.get(name)));
});
