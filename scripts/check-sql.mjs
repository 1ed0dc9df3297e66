// Checks on two real logs that the ready queries give the figures of `sluice report` and `sluice top`, and that
// pyarrow finds the same rows and types in a Parquet export. Needs python3 with venv, and a package index.
//
//   check-sql.mjs SHARED_FOLDER
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runnerImport } from 'vite';

const { READY_QUERIES } = (await runnerImport('./core/sql/ready-queries.ts')).module;
const run = (program, ...args) => execFileSync(program, args, { encoding: 'utf8', maxBuffer: 2 ** 28 });
const sluice = (...args) => run(process.execPath, 'out/main/cli.js', ...args);
const records = (text) =>
  text
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
const sql = (log, text) => records(sluice('sql', log, '--query', text, '--as', 'jsonl'));
const only = (names) => (record) => Object.fromEntries(names.map((name) => [name, record[name] ?? null]));

function checkQueries(log, report) {
  const found = Object.fromEntries(
    Object.entries(READY_QUERIES).map(([name, { text }]) => [name, sql(log, text)]),
  );
  const top = (by, ...options) =>
    JSON.parse(sluice('top', log, '--by', by, '--json', '--limit', '0', ...options));
  const same = (rows, groups) => assert.deepEqual(rows, groups.map(only(Object.keys(rows[0]))));

  assert.deepEqual(found.slowest, report.slowest);
  assert.deepEqual([found.errors[0].errors, found.errors[0].entries], [report.errors, report.entries]);
  assert.deepEqual(found.dailyClients, report.daily);
  assert.deepEqual(found.clients.slice(0, 25), report.topClients);
  assert.equal(found.clients.length, report.clients);
  assert.deepEqual(
    Object.fromEntries(found.statuses.map(({ status, count }) => [status, count])),
    report.status,
  );
  assert.equal(
    found.bytes.reduce((sum, { bytes }) => sum + bytes, 0),
    report.bytes,
  );
  same(found.bytes, top('path', '--sort', 'bytes'));
  same(found.durationByMinute, top('minute', '--sort', 'key'));
  same(found.notFound, top('path,referrer', '--filter', 'status:404').slice(0, 100));
}

const READ_FOLDER = `
import json, sys, pyarrow.parquet
table = pyarrow.parquet.read_table(sys.argv[1])
rows = table.to_pylist()
for row in rows: row['time'] = row['time'] and row['time'].isoformat()
print(json.dumps({'types': {field.name: str(field.type) for field in table.schema}, 'rows': rows}))`;

const ARROW_TYPES = {
  'TIMESTAMP WITH TIME ZONE': 'timestamp[us, tz=UTC]',
  INTEGER: 'int32',
  BIGINT: 'int64',
  DOUBLE: 'double',
  BOOLEAN: 'bool',
  VARCHAR: 'string',
};

function checkParquet(log, report, python, folder) {
  sluice('export', log, '--as', 'parquet', '--by-day', '--output', folder);
  const { types, rows } = JSON.parse(run(python, '-c', READ_FOLDER, folder));
  const expected = records(sluice('export', log, '--as', 'jsonl'));
  const names = Object.keys(expected[0]);
  const described = new Map(
    sql(log, 'DESCRIBE logs').map((column) => [column.column_name, column.column_type]),
  );

  assert.deepEqual(Object.keys(types), [...names, 'day']);
  for (const name of names) assert.equal(types[name], ARROW_TYPES[described.get(name)], name);
  for (const { day, entries } of report.daily)
    assert.equal(rows.filter((row) => row.day === day).length, entries);
  for (const row of rows) row.time &&= new Date(row.time).toISOString();
  assert.deepEqual(rows.sort((a, b) => a.line - b.line).map(only(names)), expected);
}

const scratch = mkdtempSync(join(tmpdir(), 'sluice-check-sql-'));
try {
  const python = join(scratch, 'venv', 'bin', 'python');
  run('python3', '-m', 'venv', join(scratch, 'venv'));
  run(python, '-m', 'pip', 'install', '--quiet', '--no-compile', 'pyarrow', 'tzdata');
  for (const name of ['iis-hdinsight.log', 'nasa-jul95.log']) {
    const log = join(process.argv[2], 'logs', name);
    const report = JSON.parse(sluice('report', log, '--json'));
    checkQueries(log, report);
    checkParquet(log, report, python, join(scratch, name));
    console.log(`${name}: SQL and Parquet agree with the report on ${report.entries} entries`);
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
