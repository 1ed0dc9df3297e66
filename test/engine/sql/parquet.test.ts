import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { DuckDBInstance } from '@duckdb/node-api';
import { expect, it } from 'vitest';
import { scratchFolder, withLog } from '../../support/engine';
import { outsideWine } from '../../support/needs';
import { iisLog } from '../../window/logs';
import { jsonLines } from './ask';

const scratch = scratchFolder();
const site = scratch.write('site.log', `${iisLog()}not a request\r\n`);

async function read(sql) {
  const connection = await (await DuckDBInstance.create()).connect();
  return (await connection.runAndReadAll(sql).finally(() => connection.closeSync())).getRowsJson();
}

it('writes the chosen rows and columns as one typed, compressed file, with its statement', () =>
  withLog(site, async ({ engine, id, filter }) => {
    const path = scratch.write("one/it's.parquet", 'an older export');
    const request = { as: 'parquet', path, filter: filter('is:error'), columns: ['time', 'status', 'agent'] };
    expect(await engine.export(id, request)).toMatchObject({ rows: 20 });
    const file = `'${path.replace("'", "''")}'`;
    expect(await read(`SELECT epoch_ms(time), status, agent FROM ${file} LIMIT 2 OFFSET 1`)).toContainEqual([
      String(Date.UTC(2026, 2, 1, 11, 39)),
      503,
      'Googlebot/2.1',
    ]);
    expect(await read(`SELECT DISTINCT compression FROM parquet_metadata(${file})`)).toEqual([['SNAPPY']]);
    expect(readFileSync(`${path}.sql`, 'utf8')).toContain(
      '`it_s` (\n  `time` TIMESTAMP,\n  `status` INT,\n  `agent` STRING\n)',
    );

    scratch.write("one/it's.parquet.sql", 'my own query');
    await engine.export(id, request);
    expect(readFileSync(`${path}.sql`, 'utf8')).toBe('my own query');
    expect(readdirSync(scratch.path('one'))).toHaveLength(2);
  }));

const rowsByDay = (folder) =>
  read(`SELECT day, count(*) FROM '${scratch.path(`${folder}/*/*.parquet`)}' GROUP BY ALL ORDER BY 1`);

it('writes a folder for each day of the display zone, and one for rows without a time', () =>
  withLog(site, async ({ engine, id }) => {
    await engine.export(id, { as: 'parquet', byDay: true, zone: '+05:30', path: scratch.path('days') });
    expect(await rowsByDay('days')).toEqual([
      ['2026-03-01', '510'],
      ['2026-03-02', '490'],
      [null, '1'],
    ]);
    expect(readFileSync(scratch.path('days/_create_table.sql'), 'utf8')).toContain(
      'PARTITIONED BY (`day` DATE)',
    );
  }));

outsideWine('tar').it('packs the same folders into a tar', () =>
  withLog(site, async ({ engine, id }) => {
    for (const name of ['loose', 'packed.tar'])
      await engine.export(id, { as: 'parquet', byDay: true, zone: '+05:30', path: scratch.path(name) });
    execFileSync('tar', ['-xf', 'packed.tar'], { cwd: scratch.path() });
    expect(await rowsByDay('packed')).toEqual(await rowsByDay('loose'));
  }),
);

it("keeps a log's own column called day", () =>
  withLog(
    scratch.write('own.log', jsonLines([{ time: '2026-03-01T10:00:00Z', msg: 'a', Day: 7 }])),
    async ({ engine, id }) => {
      await engine.export(id, { as: 'parquet', byDay: true, path: scratch.path('own') });
      expect(await read(`SELECT day, day_2 FROM '${scratch.path('own/*/*.parquet')}'`)).toEqual([
        ['2026-03-01', '7'],
      ]);
    },
  ));

it('touches no open log and no folder that holds anything, and leaves nothing when cancelled', () =>
  withLog(site, async ({ engine, id }) => {
    scratch.write('full/notes.txt', 'mine');
    const attempt = (path, more = {}) => engine.export(id, { as: 'parquet', path, ...more });
    await expect(attempt(site)).rejects.toThrow('open log');
    await expect(attempt(scratch.path('full'), { byDay: true })).rejects.toThrow('new or empty folder');
    await expect(attempt(scratch.path('full'))).rejects.toThrow('it is a folder');
    await expect(attempt(scratch.path('no/such/folder'))).rejects.toThrow('no such file or folder');
    const cancelled = attempt(scratch.path('full/days'), { byDay: true, channel: 'export' });
    setTimeout(() => engine.cancel(id, 'export'), 20);
    await expect(cancelled).rejects.toMatchObject({ code: 'cancelled' });
    expect(readdirSync(scratch.path('full'))).toEqual(['notes.txt']);
  }));

it('writes the pattern of each row where that is asked for', () =>
  withLog(site, async ({ engine, id, filter }) => {
    const path = scratch.path('patterns.parquet');
    await engine.export(id, { as: 'parquet', path, filter: filter('is:error'), columns: ['pattern'] });
    expect(await read(`SELECT DISTINCT pattern FROM '${path}'`)).toEqual([['POST /pay 503']]);
  }));
