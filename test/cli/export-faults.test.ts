import { spawn, spawnSync } from 'node:child_process';
import { appendFileSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, it, onTestFinished } from 'vitest';
import { scratchFolder, withLog } from '../support/engine';
import { makeLog } from '../support/logs';

const scratch = scratchFolder();
const run = (args, node = []) =>
  spawnSync(process.execPath, [...node, 'out/main/cli.js', ...args], { encoding: 'utf8' });
const text = makeLog('combined', { entries: 2000 });
const log = scratch.write('whole.log', text);

describe('with a file that is cut short', () => {
  const cut = scratch.write('cut.gz', gzipSync(text).subarray(0, -3000));

  it('a report says that it is not complete, and fails only under --strict', () => {
    const [lenient, strict] = [[], ['--strict']].map((flags) => run(['report', cut, '--json', ...flags]));
    expect([lenient.status, strict.status, strict.stdout]).toEqual([0, 1, lenient.stdout]);
    expect(JSON.parse(strict.stdout)).toMatchObject({
      complete: false,
      warnings: expect.arrayContaining([expect.stringMatching(/cut.gz/)]),
    });
    expect(run(['report', log, '--strict']).status).toBe(0);
  });

  it.each([['top', '--by', 'path'], ['incidents'], ['patterns'], ['inspect'], ['export']])(
    '%s fails under --strict, and prints what was read',
    (...command) => {
      expect(run([...command, cut, '--strict'])).toMatchObject({
        status: 1,
        stdout: expect.stringMatching(/\w/),
      });
    },
  );

  it('an export replaces a file only without --strict', () => {
    const target = scratch.write('keep.csv', 'earlier');
    expect(run(['export', cut, '--strict', '--output', target])).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/Nothing was written to .*keep.csv, since a file was skipped/),
    });
    expect(readFileSync(target, 'utf8')).toBe('earlier');
    expect(run(['export', cut, '--output', target]).status).toBe(0);
    expect(readFileSync(target, 'utf8')).toContain('GET');
  });
});

it('exports what fitted in memory only if a part will do', () => {
  const large = scratch.write('large.log', makeLog('combined', { entries: 20_000 }));
  const use = async ({ engine, id, status, exported }) => {
    expect(status.phase).toBe('stopped');
    const path = scratch.path('part');
    for (const groups of [undefined, { by: ['status'], zone: 'UTC' }])
      await expect(engine.export(id, { as: 'csv', path, groups, requires: 'end' })).rejects.toThrow(
        /not read to its end/,
      );
    expect(existsSync(path)).toBe(false);
    expect(
      String(await exported('jsonl'))
        .trimEnd()
        .split('\n'),
    ).toHaveLength(status.rows);
  };
  return withLog(large, use, { memoryLimit: 500_000, shardBytes: 100_000 });
});

describe('when another program holds the file', () => {
  /** Has so many renames over `rows.csv` fail, as they do on Windows. */
  function exportWhileHeld(folder, failures) {
    const holder = scratch.write(
      `${folder}.cjs`,
      `const fs = require('node:fs/promises');
       const { rename } = fs;
       let left = ${failures};
       fs.rename = (from, to) =>
         to.endsWith('rows.csv') && left-- > 0
           ? Promise.reject(Object.assign(new Error('EPERM'), { code: 'EPERM' }))
           : rename(from, to);`,
    );
    const target = scratch.write(`${folder}/rows.csv`, 'earlier');
    scratch.write(`${folder}/rows (2).csv`, 'another');
    const result = run(['export', log, '--columns', 'line', '--output', target], ['--require', holder]);
    const ending = (name) => [
      name,
      readFileSync(scratch.path(`${folder}/${name}`), 'utf8')
        .trim()
        .split('\n')
        .at(-1),
    ];
    return { ...result, files: Object.fromEntries(readdirSync(scratch.path(folder)).map(ending)) };
  }

  it('an export waits a moment', () => {
    const { status, files } = exportWhileHeld('brief', 3);
    expect([status, files]).toEqual([0, { 'rows.csv': '2000', 'rows (2).csv': 'another' }]);
  });

  it('an export is kept under a free name, and the cause is told', () => {
    const { status, stderr, files } = exportWhileHeld('lasting', Infinity);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/open in another program.*rows \(3\).csv/)]);
    expect(files).toEqual({ 'rows.csv': 'earlier', 'rows (2).csv': 'another', 'rows (3).csv': '2000' });
  });
});

it('a followed export has each header once, and is a whole gzip file while it grows', async () => {
  const [first, second] = ['#Fields: date time sc-status\n', '#Fields: date time c-ip sc-status\n'];
  const [row, wider] = ['2025-03-04 10:00:00 500\n', '2025-03-04 10:00:01 192.0.2.1 404\n'];
  const [path, target] = [scratch.write('live.log', first + row), scratch.path('live.log.gz')];
  const child = spawn(process.execPath, [
    'out/main/cli.js',
    'export',
    path,
    '--follow',
    '--as',
    'log',
    '--output',
    target,
  ]);
  onTestFinished(() => void child.kill());
  const written = () => expect.poll(() => String(gunzipSync(readFileSync(target))), { timeout: 20_000 });
  await written().toBe(first + row);
  appendFileSync(path, row + second + wider);
  await written().toBe(first + row + row + second + wider);
});
