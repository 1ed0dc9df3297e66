import { spawnSync } from 'node:child_process';
import { appendFileSync, cpSync, readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { expect, it } from 'vitest';
import { statementsIn } from '../../../core/sql/sql-text';
import { scratchFolder } from '../../support/engine';
import { iisLog, javaLog, LONG_ID } from '../../window/logs';
import { jsonLines, withSql } from './ask';

const scratch = scratchFolder();
const site = scratch.write('site.log', iisLog());
const ENDLESS =
  'SELECT count(*) FROM logs a, logs b, logs c, logs d WHERE a.line + b.line + c.line + d.line = 1';

it('splits statements only at semicolons that are not quoted or in comments', () => {
  const text = `SELECT ';', ";", $a$;$a$, e'\\';' -- ;\n; /* ; /* ; */ ; */ ;SELECT 2 -- end`;
  expect(statementsIn(text).map((each) => each.text)).toEqual([
    `SELECT ';', ";", $a$;$a$, e'\\';'`,
    'SELECT 2',
  ]);
});

it("gives a log's own columns the narrowest type that loses nothing, however late the odd value comes", () => {
  const entry = (n) =>
    `{"time":"2026-03-01T10:00:00Z","msg":"a\\u0000b","n":${n},"id":${n ? n : LONG_ID},"ok":true,"User-Id":1,"user-id":"x","late":${n < 399 ? n : '"none"'},"part":${n < 399 ? n : 0.5}}`;
  const path = scratch.write('own.log', jsonLines(Array.from({ length: 400 }, (_, n) => entry(n))));
  const own = [
    [0, LONG_ID, true, 1, 'x', '0', 0],
    [399, 399, true, 1, 'x', 'none', 0.5],
  ];
  const types = {
    n: 'BIGINT',
    id: 'BIGINT',
    ok: 'BOOLEAN',
    'User-Id': 'BIGINT',
    'user-id_2': 'VARCHAR',
    late: 'VARCHAR',
    part: 'DOUBLE',
  };
  const checks = [
    async ({ ask }) => {
      const rows = await ask('FROM logs');
      expect(rows).toHaveLength(400);
      expect([rows[0].slice(20), rows[399].slice(20)]).toEqual(own);
    },
    async ({ ask }) => expect(Object.fromEntries((await ask('DESCRIBE logs')).slice(20))).toEqual(types),
    async ({ ask }) =>
      expect(await ask('SELECT sum(n), max(id) - 1, max(msg) FROM logs')).toEqual([
        [79_800, String(BigInt(LONG_ID) - 1n), 'a\0b'],
      ]),
  ];
  return Promise.all(checks.map((check) => withSql(path, check, { shardBytes: 4000 })));
});

it('reads a log of many sparse columns', () => {
  const entries = Array.from({ length: 200 }, (_, n) => ({ msg: 'é', [`k${n % 40}`]: n % 2 ? n : `ü${n}` }));
  const check = async ({ result, exported }) => {
    const lines = String(await exported('jsonl', { sqlResult: (await result('FROM logs')).id }))
      .trim()
      .split('\n');
    const own = (line) =>
      Object.entries(JSON.parse(line)).filter(([key, value]) => key[0] === 'k' && value !== null);
    expect(lines.map(own)).toEqual(entries.map((entry) => Object.entries(entry).slice(1)));
  };
  return withSql(scratch.write('wide.log', jsonLines(entries)), check, { shardBytes: 2000 });
});

it('keeps views up with the filter, and tables as they were made', () =>
  withSql(site, async ({ ask, result, filter }) => {
    const made = await result(
      'CREATE VIEW v AS FROM logs; CREATE TEMP TABLE t AS SELECT path, agent FROM logs',
    );
    expect(made.tables.t).toEqual(['path', 'agent']);
    const counts =
      'SELECT (SELECT count(agent) FROM v), (SELECT count(*) FROM t), (SELECT count(*) FROM all_logs)';
    expect(await ask(counts, { filter: filter('is:error') })).toEqual([[20, 1000, 1000]]);
    await ask('DROP VIEW logs; BEGIN');
    expect(await ask('SELECT max("time-taken"), min("cs-uri-stem") FROM logs')).toEqual([[1000, '/items/0']]);
  }));

it('sees the lines that a followed log gains, also those that lengthen its last entry', () => {
  const path = scratch.write('live.log', javaLog());
  return withSql(path, async ({ engine, id, ask }) => {
    const found = () => ask("SELECT count(*), count(*) FILTER (message LIKE '%Late.java%') FROM logs");
    expect(await found()).toEqual([[100, 0]]);
    await engine.follow(id, true);
    appendFileSync(path, '\tat shop.Late.run(Late.java:1)\n');
    await expect.poll(found, { timeout: 10_000 }).toEqual([[100, 1]]);
    appendFileSync(path, '2026-03-01 11:00:00.000 INFO [main] shop.Orders - one more\n');
    await expect.poll(found, { timeout: 10_000 }).toEqual([[101, 1]]);
  });
});

it('points at a mistake, and never passes off the start of a failed result as the whole', () =>
  withSql(site, async ({ answer }) => {
    const blamed = async (text) => {
      const { mistake } = await answer(text);
      return text.slice(mistake.from, mistake.to);
    };
    expect(await blamed("SELECT 1; SELECT 'é😀', stat FROM logs")).toBe('stat');
    expect(await blamed("SELECT 'é😀' FORM logs")).toBe('logs');
    const late =
      "SELECT repeat('x', 99), CASE WHEN range < 90000 THEN 1 ELSE error('too late') END FROM range(95000)";
    expect((await answer(late)).mistake.message).toContain('too late');
  }));

it('holds the start of a long result, and exports all of it', () =>
  withSql(site, async ({ result, exported }) => {
    const long = await result("SELECT '=1' AS a, time FROM logs, range(150)");
    expect(long).toMatchObject({ rows: 100_000, more: true });
    const lines = String(await exported('csv', { sqlResult: long.id })).split('\r\n');
    expect(lines).toHaveLength(150_002);
    expect(lines[0]).toBe('\ufeffa,time');
    expect(lines).toContain("'=1,2026-03-01T10:00:00.000Z");
    const nested = await result(
      `SELECT [1, 2] AS a, {'b': 1.50} AS a, ${LONG_ID} AS c, DATE '2026-03-01' AS d`,
    );
    expect(JSON.parse(await exported('jsonl', { sqlResult: nested.id }))).toEqual({
      a: [1, 2],
      a_2: { b: 1.5 },
      c: LONG_ID,
      d: '2026-03-01',
    });
  }));

it('reads and writes no file, loads no extension and reaches no server', async () => {
  let connections = 0;
  const server = createServer((socket) => (connections++, socket.destroy()));
  await new Promise<void>((listening) => server.listen(0, '127.0.0.1', listening));
  const url = `http://127.0.0.1:${(server.address() as { port: number }).port}`;
  const secret = scratch.write('guarded/secret.csv', 'a\n1\n');
  const fresh = scratch.path('guarded/new');
  await withSql(site, async ({ engine, id, answer, ask }) => {
    await engine.export(id, { as: 'parquet', byDay: true, path: scratch.path('exported') });
    const refused = [
      `FROM read_csv('${secret}')`,
      `FROM '${secret}'`,
      `FROM read_text('${site}')`,
      `FROM glob('${scratch.path('*')}')`,
      `FROM read_parquet('${scratch.path('exported/*/*.parquet')}')`,
      `COPY logs TO '${scratch.path('exported/more.parquet')}'`,
      `COPY logs TO '${fresh}'`,
      `ATTACH '${fresh}'`,
      `EXPORT DATABASE '${fresh}'`,
      `FROM read_csv('${url}/a.csv')`,
      `INSTALL httpfs FROM '${url}'`,
      `LOAD '${secret}'`,
      'SET enable_external_access = true',
      'RESET lock_configuration',
      `SET temp_directory = '${fresh}'`,
      `SET log_query_path = '${fresh}'`,
      `PRAGMA profiling_output = '${fresh}.txt'`,
      `CALL enable_logging(storage = 'file', storage_path = '${fresh}')`,
      "SET memory_limit = '1TB'",
    ];
    for (const text of refused) expect(await answer(text), text).toHaveProperty('mistake');
    expect((await answer(refused[0])).mistake.message).toContain('cannot read or write files');
    expect(await ask('SELECT count(*) FROM logs')).toEqual([[1000]]);
  }).finally(() => server.close());
  expect(readdirSync(scratch.path('guarded'))).toEqual(['secret.csv']);
  expect(connections).toBe(0);
});

it('stops a query at the memory limit or when cancelled, and goes on working', () =>
  withSql(
    site,
    async ({ engine, id, answer, ask }) => {
      await ask('CREATE TABLE kept AS SELECT 1');
      const greedy = await answer('SELECT count(DISTINCT md5(range::VARCHAR)) FROM range(50000000)');
      expect(greedy.mistake.message).toContain('50 MB of memory');
      const endless = expect(answer(ENDLESS, { channel: 'sql' })).rejects.toMatchObject({
        code: 'cancelled',
      });
      setTimeout(() => engine.cancel(id, 'sql'), 200);
      await endless;
      expect(await ask('FROM kept')).toEqual([[1]]);
      // Closing the log ends this one.
      answer(ENDLESS).catch(() => {});
      await new Promise((running) => setTimeout(running, 100));
    },
    { sqlMemoryLimit: 50e6 },
  ));

const sluice = (args, out = 'out') =>
  spawnSync(process.execPath, [`${out}/main/cli.js`, ...args], { encoding: 'utf8' });

it('answers on the command line, and exits with 2 for a mistake', () => {
  const query = 'SELECT min(time) AS first, count(*) AS n FROM logs';
  const args = ['sql', site, '--filter', 'status:503', '--tz', '+02:00', '--query'];
  expect(sluice([...args, query]).stdout).toMatch(/^first +n\n2026-03-01 12:49:00 +20\n$/);
  sluice([...args, query, '--as', 'csv', '--output', scratch.path('first.csv')]);
  expect(readFileSync(scratch.path('first.csv'), 'utf8')).toBe(
    '\ufefffirst,n\r\n2026-03-01T10:49:00.000Z,20\r\n',
  );
  expect(sluice([...args, query, '--as', 'csv', '--output', site])).toMatchObject({ status: 1 });
  expect(sluice([...args, 'SELECT stat FROM logs'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('^^^^'),
  });
});

it('says so where DuckDB is not installed, and does all else without it', () => {
  const out = scratch.path('bare');
  for (const part of ['main', 'native']) cpSync(`out/${part}`, `${out}/${part}`, { recursive: true });
  expect(sluice(['report', site], out).status).toBe(0);
  expect(sluice(['sql', site, '--query', 'SELECT 1'], out)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('need DuckDB'),
  });
});
