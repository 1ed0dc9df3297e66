import { appendFileSync } from 'node:fs';
import { setTimeout as pause } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { scratchFolder } from '../../support/engine';
import { iisLog, javaLog } from '../../window/logs';
import { jsonLines, withSql } from './ask';

const scratch = scratchFolder();
const site = scratch.write('site.log', iisLog());
const SHARDS = { shardBytes: 9000 };

const PATIENT = { timeout: 20_000 };

/** Where a statement that reads these columns takes them from. */
async function sourceOf({ ask }, columns, query = {}) {
  const [[source]] = await ask(
    `SELECT getvariable('sluice_own_logs'), max(hash(${columns})) FROM logs`,
    query,
  );
  return !source.includes('_copy') ? 'scan' : source.includes('UNION') ? 'both' : 'copy';
}

/** A query puts off the copying, so there must be ever more time between them. */
async function untilCopied(log, columns) {
  for (let wait = 350; (await sourceOf(log, columns)) !== 'copy'; wait *= 1.5) await pause(wait);
}

it('gives the same answers from its copy as from a scan, under any filter', () =>
  withSql(
    site,
    async (log) => {
      const { ask, filter } = log;
      const texts = [
        'SELECT line, path, agent, "time-taken" FROM logs',
        'SELECT count(*) FROM logs WHERE status = 503',
        'SELECT (SELECT sum(duration) FROM logs), (SELECT sum(duration) FROM all_logs)',
        'SELECT count(*) FROM logs a JOIN all_logs b ON a.line = b.line + 1 AND a.status <> b.status',
        'FROM (PIVOT (SELECT status, agent FROM logs) ON status USING count(*)) ORDER BY 1',
        'SELECT path, client FROM logs',
        'FROM logs LIMIT 2',
      ];
      await untilCopied(log, 'line, path, agent, duration, status');
      expect(await sourceOf(log, 'path', { filter: filter('duration>300') })).toBe('copy');
      expect(await sourceOf(log, 'path', { filter: filter('is:error') })).toBe('scan');
      const asked = fc.tuple(
        fc.integer({ min: 0, max: 800 }),
        fc.constantFrom('', 'agent:*bot*', '-client:10.0.0.1'),
      );
      const cases = fc
        .sample(asked, { seed: 3, numRuns: 5 })
        .flatMap(([least, term]) =>
          texts.map((text) => [text, { filter: filter(`duration>${least} ${term}`) }]),
        );
      const copied = [];
      for (const [text, query] of cases) copied.push(await ask(text, query));
      // A transaction does without the copy.
      for (const [at, [text, query]] of cases.entries())
        expect(copied[at], text).toEqual(await ask(`BEGIN; ${text}`, query));
      const [[source]] = await ask("BEGIN; SELECT getvariable('sluice_own_logs'), max(path) FROM logs");
      expect(source).not.toContain('_copy');
    },
    SHARDS,
  ));

it("keeps the copy out of the user's sight, views, tables and prepared statements", () =>
  withSql(site, async (log) => {
    const { ask, result, filter } = log;
    await untilCopied(log, 'status, line');
    const made = await result(
      `CREATE VIEW v AS FROM logs; CREATE TEMP TABLE t AS SELECT line FROM logs WHERE status = 503;
       PREPARE p AS SELECT count(status) FROM logs`,
    );
    expect(Object.keys(made.tables).sort()).toEqual(['t', 'v']);
    expect((await ask('SELECT name FROM (SHOW ALL TABLES)')).flat().sort()).toEqual([
      'all_logs',
      'logs',
      't',
      'v',
    ]);
    const half = { filter: filter('duration<=500') };
    expect(await ask('SELECT count(status), (SELECT count(*) FROM t) FROM v', half)).toEqual([[500, 20]]);
    expect(await ask('SELECT count(DISTINCT client) FROM v', half)).toEqual([[4]]);
    expect(await ask('SELECT count(status) FROM all_logs; EXECUTE p', half)).toEqual([[500]]);
    expect(await ask('CREATE OR REPLACE VIEW logs AS SELECT 7 AS status; SELECT status FROM logs')).toEqual([
      [7],
    ]);
    await log.answer('DELETE FROM sluice_own.sluice_own_copy');
    expect(await ask('SELECT count(status) FROM logs')).toEqual([[1000]]);
  }));

it('sees the lines that a followed log gains after the copy, and those that lengthen an entry in it', () => {
  const path = scratch.write('live.log', javaLog());
  const check = async (log) => {
    const { engine, id, ask, filter } = log;
    const text = "SELECT count(*), count(*) FILTER (message LIKE '%Late.java%') FROM logs";
    await untilCopied(log, 'message, level');
    await engine.follow(id, true);
    appendFileSync(path, '\tat shop.Late.run(Late.java:1)\n');
    await expect.poll(() => ask(text), PATIENT).toEqual([[100, 1]]);
    appendFileSync(path, '2026-03-01 11:00:00.000 INFO [main] shop.Orders - one more\n');
    await expect.poll(() => ask(text), PATIENT).toEqual([[101, 1]]);
    expect(await sourceOf(log, 'message')).toBe('both');
    expect(await ask("SELECT count(*) FROM logs WHERE level = 'info'")).toEqual([[91]]);
    const info = await ask('SELECT message FROM logs', { filter: filter('level:info') });
    expect([info.length, info.at(-1)]).toEqual([91, [expect.stringContaining('one more')]]);
  };
  return withSql(path, check, { shardBytes: 500 });
});

it('changes the type of a copied column when a later line needs that', () => {
  const path = scratch.write('own.log', jsonLines([1, 2, 3].map((rowid) => ({ msg: 'a', rowid }))));
  return withSql(path, async (log) => {
    const values = async () => (await log.ask('SELECT rowid FROM logs')).flat();
    await untilCopied(log, 'rowid');
    expect(await values()).toEqual([1, 2, 3]);
    await log.engine.follow(log.id, true);
    appendFileSync(path, jsonLines([{ msg: 'a', rowid: 'none' }]));
    await expect.poll(values, PATIENT).toEqual(['1', '2', '3', 'none']);
    await untilCopied(log, 'rowid');
    expect(await values()).toEqual(['1', '2', '3', 'none']);
  });
});

it('copies only what fits, and gives the memory back to a query that needs it', () => {
  const entries = Array.from({ length: 20_000 }, (_, n) => ({
    msg: 'a',
    long: `${n}`.padEnd(1500, 'x'),
    short: `${n}`.padEnd(800, 'x'),
  }));
  const check = async (log) => {
    await log.ask('SELECT max(long) FROM logs');
    await untilCopied(log, 'short');
    expect(await sourceOf(log, 'long')).toBe('scan');
    await log.ask('CREATE TABLE big AS FROM range(3700000)');
    expect(await sourceOf(log, 'short')).toBe('scan');
    expect(await log.ask('SELECT count(short) FROM logs')).toEqual([[20_000]]);
  };
  return withSql(scratch.write('large.log', jsonLines(entries)), check, { sqlMemoryLimit: 50e6 });
});

it('has a pattern column for the statements that use it', () =>
  withSql(scratch.write('app.log', javaLog()), async (log) => {
    const { ask, result, engine, id } = log;
    const { groups } = await engine.group(id, { by: ['pattern'], zone: 'UTC' });
    const counts = Object.fromEntries(groups.map(({ key, count }) => [key[0], count]));
    await ask('CREATE VIEW v AS SELECT l.Pattern AS p, count(*) FROM logs l GROUP BY ALL');
    expect(Object.fromEntries(await ask('FROM v'))).toEqual(counts);
    await untilCopied(log, 'pattern');
    expect(Object.fromEntries(await ask('FROM v'))).toEqual(counts);
    const { columns } = await result('FROM v; FROM logs');
    expect(columns.map(({ name }) => name)).not.toContain('pattern');
  }));
