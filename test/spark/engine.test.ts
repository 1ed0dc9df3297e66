// What only the Spark engine does. Its answers are checked in conformance.test.ts.
import { randomBytes } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { afterAll, describe, expect, it } from 'vitest';
import { UNABLE_ON_SPARK } from '../../core/api/spark';
import { connect } from '../../spark/client/connect';
import { SparkEngine } from '../../spark/spark-engine';
import { finished, root, scratchFolder } from '../support/engine';
import { iisLog } from '../window/logs';
import { inBothEngines, spark, sqlAnswer, sqlRows } from './both-engines';

const scratch = scratchFolder();
const site = scratch.write('site.log', iisLog());
const ENDLESS = 'SELECT max(hash(id)) FROM range(0, 100000000000000, 1, 8)';

describe('opening', () => {
  const engine = new SparkEngine({ root });
  afterAll(() => engine.dispose());

  it('has no rows while it reads, and can be stopped', async () => {
    const id = await engine.open({ paths: [site], spark });
    expect(await engine.status(id)).toMatchObject({ phase: 'reading', rows: 0, dialect: 'spark' });
    expect(await engine.rows(id, { offset: 0, limit: 5 })).toEqual({ total: 0, rows: [] });
    for (let status = await engine.status(id); status.progress === null && status.phase === 'reading';)
      status = await engine.status(id, status.version);
    await engine.stop(id);
    expect(await engine.status(id)).toMatchObject({ phase: 'stopped', failure: null, rows: 0 });
    await expect(engine.export(id, { as: 'csv', path: scratch.path('no.csv') })).rejects.toThrow(
      'not read to its end',
    );
  });

  it('names a path that the cluster does not find', async () => {
    const id = await engine.open({ paths: [scratch.path('missing.log')], spark });
    expect(await finished(engine, id)).toMatchObject({
      phase: 'failed',
      failure: { code: 'input', message: expect.stringContaining('missing.log') },
    });
  });
});

describe('an open log', () => {
  const log = inBothEngines(() => [site], { heldRows: 400, pieceRows: 300, mostDerived: 1 });
  const ask = (text: string, query?) => sqlRows(log.cluster, text, query);
  const mistakeIn = async (text: string) => {
    const { mistake } = await sqlAnswer(log.cluster, text);
    return { message: mistake?.message, blamed: text.slice(mistake?.from, mistake?.to) };
  };

  it('gives the reason for what a cluster cannot do', async () => {
    const { engine, id, status } = log.cluster;
    expect(status.unable).toEqual(UNABLE_ON_SPARK);
    await expect(engine.follow(id, true)).rejects.toThrow(UNABLE_ON_SPARK.follow);
    await expect(engine.incidents(id, {})).rejects.toThrow(UNABLE_ON_SPARK.insight);
    await expect(engine.group(id, { by: ['pattern'], zone: 'UTC' })).rejects.toThrow(UNABLE_ON_SPARK.insight);
    await expect(engine.export(id, { as: 'parquet', path: scratch.path('p') })).rejects.toThrow(
      UNABLE_ON_SPARK.parquet,
    );
    await expect(engine.summary(id, { filter: log.filter('raw~"(?<=(ab)+)c"') })).rejects.toMatchObject({
      code: 'usage',
    });
  });

  it('warns when it cannot tell the cluster of every agent', async () => {
    const { engine, id } = log.cluster;
    await engine.group(id, { by: ['bot'], zone: 'UTC' });
    expect((await engine.status(id)).warnings.join()).toContain('commonest');
  });

  it('keeps views up with the filter, and knows W3C names', async () => {
    const { result } = await sqlAnswer(
      log.cluster,
      "CREATE TEMP VIEW `v;` AS SELECT path, hour(time) AS hour FROM logs; SELECT ';\\';'",
    );
    expect(result.tables).toEqual({ 'v;': ['path', 'hour'] });
    const counts = 'SELECT (SELECT count(*) FROM `v;`), count(*), max(`time-taken`) FROM all_logs';
    expect(await ask(counts, { filter: log.filter('is:error') })).toEqual([[20, 1000, 1000]]);
    expect(await ask("SELECT hour FROM `v;` WHERE path = '/items/0'", { zone: '+05:30' })).toEqual([[15]]);
    expect((await sqlAnswer(log.cluster, 'DROP VIEW `v;`')).result).toMatchObject({
      columns: [],
      tables: {},
    });
    expect((await ask('DESCRIBE logs'))[0].slice(0, 2)).toEqual(['time', 'timestamp']);
    expect((await ask('EXPLAIN SELECT count(*) FROM logs')).length).toBeGreaterThan(2);
  });

  it('points at a mistake', async () => {
    expect((await mistakeIn("SELECT 1;\nSELECT `c-ip`,\n 'é😀', stat FROM logs")).blamed).toBe('stat');
    expect((await mistakeIn("SELECT 'é😀' FORM logs")).blamed).toBe('logs');
    expect((await mistakeIn('SELECT 1) UNION (SELECT 2')).blamed).toBe(')');
    expect(
      (await mistakeIn("SELECT IF(line > 300, raise_error('too late'), 1) FROM logs")).message,
    ).toContain('too late');
  });

  it('refuses what would change data, settings or its own views', async () => {
    const written = `INSERT OVERWRITE DIRECTORY '${scratch.path('written')}' USING csv`;
    const refused = [
      ...[
        'SET spark.sql.ansi.enabled = true',
        'USE default',
        'CLEAR CACHE',
        'UNCACHE TABLE logs',
        'DROP TABLE t',
      ],
      ...[
        'CREATE TABLE t AS SELECT 1',
        'CREATE VIEW v AS SELECT 1',
        'DROP VIEW other',
        'DROP VIEW /* */ `LOGS`',
      ],
      ...[
        'CREATE OR REPLACE TEMP VIEW all_logs AS SELECT 1',
        "CREATE OR REPLACE TEMP VIEW IDENTIFIER('logs') AS SELECT 1",
      ],
      ...[
        `${written} SELECT 1`,
        `WITH t AS (SELECT 1) ${written} SELECT * FROM t`,
        `FROM logs ${written} SELECT path`,
      ],
    ];
    for (const text of refused)
      expect((await mistakeIn(text)).message, text).toMatch(
        /nothing that changes|kept for Sluice|made here|plain name/,
      );
    expect(readdirSync(scratch.path())).not.toContain('written');
    expect(await ask('SELECT count(*) FROM logs')).toEqual([[1000]]);
  });

  it('holds the start of a long result, and exports all of it in order', async () => {
    const { engine, id } = log.cluster;
    const text = 'SELECT line, rand() < 2 AS line FROM logs WHERE NOT error ORDER BY 1 DESC';
    const { result } = await sqlAnswer(log.cluster, text);
    expect(result).toMatchObject({ rows: 400, more: true, repeatable: text });
    const lines = log.rows.flatMap(({ fields }) => (fields.error ? [] : fields.line)).reverse();
    expect(await engine.sqlRows(id, { result: result.id, offset: 399, limit: 5 })).toEqual([
      [lines[399], true],
    ]);
    const exported = await log.exported(log.cluster, { as: 'csv', sqlResult: result.id });
    expect(exported.lines.slice(1, -1)).toEqual(lines.map((line) => `${line},true\r`));
  });

  it('writes values of every type without losing a digit', async () => {
    const { result } = await sqlAnswer(
      log.cluster,
      `SELECT array(1, NULL) a, named_struct('b', 1.50, 'c', NULL) b, 9007199254740993 c, DATE '2026-03-01' d,
        float(0.1) e, double('nan') f, parse_json('{"x":1}') g, NULL h, TIMESTAMP '2026-03-01 02:00' i`,
      { zone: '+02:00' },
    );
    expect(
      JSON.parse((await log.exported(log.cluster, { as: 'jsonl', sqlResult: result.id })).lines[0]),
    ).toEqual({
      ...{ a: [1, null], b: { b: 1.5, c: null }, c: '9007199254740993', d: '2026-03-01' },
      ...{ e: 0.1, f: 'NaN', g: { x: 1 }, h: null, i: '2026-03-01T00:00:00.000Z' },
    });
  });

  it('shows progress, and frees the executors for a newer query on the channel', async () => {
    const { engine, id } = log.cluster;
    const endless = sqlAnswer(log.cluster, ENDLESS, { channel: 'sql' }).catch((error) => error.code);
    await expect.poll(async () => (await engine.status(id)).tasks).toHaveProperty('sql');
    expect(await ask('SELECT count(*) FROM logs', { channel: 'sql' })).toEqual([[1000]]);
    expect(await endless).toBe('cancelled');
  });

  it('exports a long log a stretch at a time', () =>
    log.sameExport({ as: 'raw', filter: log.filter('-status:503') }));

  it('leaves no file when an export is cancelled, and never writes over the log', async () => {
    const { engine, id } = log.cluster;
    const path = scratch.write('exports/kept.csv', 'earlier');
    const exporting = engine.export(id, { as: 'csv', path, channel: 'export' }).catch((error) => error.code);
    await engine.cancel(id, 'export');
    expect(await exporting).toBe('cancelled');
    expect([readdirSync(scratch.path('exports')), readFileSync(path, 'utf8')]).toEqual([
      ['kept.csv'],
      'earlier',
    ]);
    await expect(engine.export(id, { as: 'csv', path: site })).rejects.toThrow('open log');
  });

  it('saves rows and results as tables for other sessions, and never replaces one', async () => {
    const { engine, id } = log.cluster;
    const other = await connect(spark);
    const database = `test_${randomBytes(4).toString('hex')}`;
    await other.query(`CREATE DATABASE ${database}`);
    try {
      const table = `${database}.errors`;
      const columns = ['time', 'cs-uri-stem', 'duration'];
      expect(await engine.saveTable(id, { table, columns, filter: log.filter('is:error') })).toEqual({
        rows: 20,
      });
      await expect(engine.saveTable(id, { table })).rejects.toThrow('already');
      await expect(engine.saveTable(id, { table: 'a; DROP TABLE b' })).rejects.toMatchObject({
        code: 'usage',
      });
      const saved = await other.query(`SELECT * FROM ${table} ORDER BY time`);
      expect(saved.columns.map(({ type }) => type)).toEqual(['TIMESTAMP', 'STRING', 'DOUBLE']);
      expect(saved.rows).toEqual(
        log.rows.flatMap(({ fields: f }) => (f.error ? [[f.time, f.path, f.duration]] : [])),
      );

      const { result } = await sqlAnswer(log.cluster, 'SELECT line, line FROM logs');
      expect(await engine.saveTable(id, { table: `${database}.lines`, sqlResult: result.id })).toEqual({
        rows: 1000,
      });
    } finally {
      await other.query(`DROP DATABASE ${database} CASCADE`).finally(() => other.close());
    }
  });
});
