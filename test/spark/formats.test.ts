// A cluster must read each line as Sluice reads it from a local file.
import { utimesSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { scratchFolder, withLog } from '../support/engine';
import { makeLog } from '../support/logs';
import { SOUND_LOGS } from './format-logs';
import { here, onCluster } from './parsed';

const { path, write } = scratchFolder();
/** Each run reads this many seeds of each kind as one log, since a job costs far more than its lines do. */
const SEEDS_PER_RUN = 3;
const RUNS = Array.from({ length: Math.max(1, Number(process.env.RUNS ?? 1)) }, (_, at) => at + 1);
/** Many splits to a file, so that line numbers and headers must carry across them. */
const SMALL_SPLITS = {
  'spark.sql.files.maxPartitionBytes': '60000',
  'spark.sql.files.openCostInBytes': '1000',
};

/** The size of a packed file's text is counted by its lines, and so may be a byte more. */
const factsOf = ({ facts }) => ({
  ...facts,
  warnings: [...facts.warnings].sort(),
  files: facts.files.map((file) => (file.path.endsWith('.gz') ? { ...file, size: null } : file)),
});

async function expectAlike(paths, request = {}, options = { mostHandedBack: 0 }) {
  const [local, remote] = await Promise.all([here(paths, request), onCluster(paths, request, options)]);
  // A diff of thousands of rows is cut short, so only those that differ are compared.
  const differs = (_, at) => !isDeepStrictEqual(remote.rows[at], local.rows[at]);
  expect(remote.rows.filter(differs)).toEqual(local.rows.filter(differs));
  expect(factsOf(remote)).toEqual(factsOf(local));
  return remote;
}

describe('on a cluster', () => {
  it('reads and repairs W3C, access and JSON logs on the executors alone', async () => {
    for (const [name, text] of Object.entries(SOUND_LOGS)) write(`sound/${name}`, text);
    const { facts } = await expectAlike(path('sound'), { logZone: 'America/New_York' });
    expect(facts).toMatchObject({ repaired: 22, unparsed: 0 });
  });

  it('reads a damaged W3C log whose headers change, across splits', async () => {
    const log = write('damaged.log', makeLog('w3c', { entries: 1200, damaged: 0.2 }));
    const { facts } = await expectAlike(log, {}, { settings: SMALL_SPLITS });
    expect(Math.min(facts.repaired, facts.unparsed)).toBeGreaterThan(10);
  });

  it.each(RUNS)('reads damaged logs of every kind (run %i)', { timeout: 360_000 }, async (run) => {
    for (let seed = (run - 1) * SEEDS_PER_RUN + 1; seed <= run * SEEDS_PER_RUN; seed++) {
      const damaged = (kind) => makeLog(kind, { seed, entries: 600, damaged: 0.2 });
      for (const kind of ['w3c', 'combined']) write(`damaged-${run}/${kind}-${seed}.log`, damaged(kind));
      write(
        `damaged-${run}/json-${seed}.log`,
        Buffer.concat([makeLog('json', { entries: 400 }), Buffer.from('\n'), damaged('json')]),
      );
    }
    const { facts } = await expectAlike(path(`damaged-${run}/*.log`), {}, {});
    expect(Math.min(facts.repaired, facts.unparsed)).toBeGreaterThan(50);
  });

  it('reads by a LogFormat, among many files', async () => {
    const logFormat = '%h %u [%{%d/%b/%Y %T}t.%{msec_frac}t %{%z}t] %m %U%q %>s %B %D "%{X-Note}i" %{Up}o|%v';
    for (let day = 10; day < 30; day++) {
      write(
        `own/${day}.log`,
        `192.0.2.1 ann [${day}/Mar/2026 10:00:00.250 -0430] GET /a/17?b=1 200 5 48000 "say \\"hi\\"" a, b|example.com\n` +
          `10.0.0.1, 10.0.0.2 "" [${day}/Mar/2026 23:59:60.000 +0000] POST / - - - "12" -|-\n`,
      );
    }
    const { rows } = await expectAlike(path('own'), { logFormat });
    expect(rows[0]).toMatchObject({
      route: '/a/:id',
      duration: 48,
      'X-Note': 'say "hi"',
      host: 'example.com',
    });
  });

  it('reads by a format file, whose entries span lines and splits', async () => {
    const formatText = JSON.stringify({
      version: 1,
      pattern: [
        '^(?<time>\\w+ +\\d+ \\S+ [AP]M) (?<level>\\w) (?<result>\\w+) till=(?<till>\\d+) (?<duration>[\\d.]+) (?<message>.*)',
        '^(?<time>\\w+ +\\d+ \\S+ [AP]M) (open|shut): (?<open>\\w+) v(?<version>\\S+)$',
      ],
      timeFormat: '%b %e %I:%M:%S %p',
      durationUnit: 's',
      types: { till: 'number', open: 'flag' },
      levels: { X: 'warn' },
      error: { field: 'result', matches: '^FAIL' },
      multiline: true,
    });
    const entries = (at) =>
      `Dec 31 11:59:59 PM X FAIL till=007 0.25 no stock\n${'\tat shop.Till.ring\n\n'.repeat(at % 9)}` +
      `Jan  1 12:00:01 AM open: yes v1.${at % 20}\n`;
    const log = write(
      'shop.log',
      `before the first\n${Array.from({ length: 500 }, (_, at) => entries(at)).join('')}`,
    );
    utimesSync(log, new Date('2026-01-02'), new Date('2026-01-02'));
    const { facts, rows } = await expectAlike(log, { formatText }, { settings: SMALL_SPLITS });
    expect(facts).toMatchObject({ rows: 1001, unparsed: 1, from: Date.parse('2025-12-31T23:59:59Z') });
    expect(rows[3]).toMatchObject({
      level: 'warn',
      till: 7,
      error: true,
      message: 'no stock\n\tat shop.Till.ring',
    });
  });

  it('reads a Parquet export back', async () => {
    const log = write('exported.jsonl', makeLog('json', { entries: 300 }));
    await withLog(log, ({ engine, id }) =>
      engine.export(id, { as: 'parquet', byDay: true, path: path('days') }),
    );
    const [local, remote] = await Promise.all([here(log), onCluster(path('days'))]);
    const withoutText = ({ rows }) =>
      rows.toSorted((a, b) => a.line - b.line).map((row) => ({ ...row, raw: null }));
    expect(withoutText(remote)).toEqual(withoutText(local));
    expect(remote.facts.fields).toEqual(local.facts.fields);
  });

  it('says which files it leaves out, and how many lines it could not fetch', async () => {
    const line = '192.0.2.1 - - [01/Mar/2026:10:00:00 +0100] "GET / HTTP/1.1" 200 5 "-" "A';
    write('some/a.log', `${line}"\n${line}\n${line}\n${line}\n`);
    write('some/b.log', 'Mar  1 10:00:00 web1 app[70]: opening\n');
    write('some/c.log', gzipSync('packed'));
    write('some/d.log', Buffer.from('\ufeffwide\n', 'utf16le'));
    const { facts } = await onCluster([path('some'), path('none')], {}, { mostHandedBack: 1 });
    expect(facts).toMatchObject({ rows: 4, repaired: 1, unparsed: 2 });
    expect(facts.warnings).toEqual([
      `The cluster finds no file at ${path('none')}.`,
      expect.stringMatching(/cannot read the format of .*b\.log.*format file/),
      expect.stringMatching(/c\.log is compressed/),
      expect.stringMatching(/d\.log is in utf-16le/),
      expect.stringMatching(/^2 lines .* count as unparsed/),
    ]);
  });

  it.each([
    [[path('nothing/*.log')], {}, /finds no file at .*nothing/],
    [['-'], {}, /standard input/],
    [[write('any.log', 'text\n')], { parser: 'mine.mjs' }, /cannot run/],
    [[path('any.log')], { encoding: 'shift_jis' }, /not in shift_jis/],
  ])('refuses %j with %j, and says why', (paths, request, reason) =>
    expect(onCluster(paths, request)).rejects.toThrow(reason),
  );
});
