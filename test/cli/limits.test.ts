import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { scratchFolder } from '../support/engine';
import { makeLog } from '../support/logs';
import { onLinux } from '../support/needs';

const scratch = scratchFolder();
const row = '192.0.2.1 - - [04/Mar/2025:10:00:00 +0000] "GET /a HTTP/1.1" 200 5\n';

/** Runs with at most 1.5 GB of data, 256 MB of heap a thread and a minute of processor time, and any further limit. */
function capped(args, limit = 'true') {
  const script = `ulimit -d 1500000 && ulimit -t 60 && ${limit} && exec "$@"`;
  const command = [
    process.execPath,
    '--max-old-space-size=256',
    'out/main/cli.js',
    ...args,
    '--workers',
    '2',
  ];
  return spawnSync('sh', ['-c', script, 'sh', ...command], { encoding: 'utf8', maxBuffer: 2 ** 28 });
}
const reportOn = (name, content) =>
  JSON.parse(capped(['report', scratch.write(name, content), '--json']).stdout);

onLinux.describe('under a cap on memory and time', () => {
  it('a line of 100 MB is one unparsed row, and is exported whole', () => {
    const content = `${row}${'x'.repeat(1e8)}\n${row}`;
    expect(reportOn('wide.log', content)).toMatchObject({ entries: 2, unparsed: 1 });
    capped(['export', scratch.path('wide.log'), '--as', 'raw', '--output', scratch.path('wide.out')]);
    expect(statSync(scratch.path('wide.out')).size).toBe(content.length);
  });

  it('an entry ends after 10,000 lines, and the rest are unparsed rows', () => {
    const entry = '2025-03-04 10:00:00,000 ERROR failed\n';
    const content = entry.repeat(20) + '\tat a.B(B.java:1)\n'.repeat(50_000) + entry;
    expect(reportOn('trace.log', content)).toMatchObject({ entries: 21, unparsed: 40_001 });
  });

  it('JSON that is nested a million deep costs one row', () => {
    const good = '{"time":"2025-03-04T10:00:00Z","msg":"fine"}\n'.repeat(5);
    expect(reportOn('deep.log', `${good}${'{"a":'.repeat(1e6)}1${'}'.repeat(1e6)}\n${good}`)).toMatchObject({
      entries: 10,
      unparsed: 1,
    });
  });

  it('a line with 200,000 columns costs one row', () => {
    const good = '{"time":"2025-03-04T10:00:00Z","msg":"fine"}\n'.repeat(5);
    const wide = JSON.stringify(Object.fromEntries(Array.from({ length: 200_000 }, (_, i) => [`k${i}`, i])));
    expect(reportOn('wide.json', `${good}${wide}\n${good}`)).toMatchObject({ entries: 10, unparsed: 1 });
  });

  it('a log with 200,000 columns lists 2,000, and says so', () => {
    const content = Array.from(
      { length: 200_000 },
      (_, i) => `{"time":"2025-03-04T10:00:00Z","key${i}":1}\n`,
    ).join('');
    const { stdout, stderr } = capped(['report', scratch.write('columns.log', content), '--json']);
    expect([JSON.parse(stdout).entries, stderr]).toEqual([
      200_000,
      expect.stringMatching(/over 2000 columns/),
    ]);
  });

  describe('a log with thousands of sparse keys', () => {
    const content = Array.from(
      { length: 100_000 },
      (_, i) => `{"time":"2025-03-04T10:00:00Z","level":"info","key${i % 3000}":${i}}\n`,
    ).join('');
    const exportTo = (name) => {
      expect(
        capped(['export', scratch.write('sparse.log', content), '--output', scratch.path(name)]).status,
      ).toBe(0);
      return scratch.path(name);
    };

    it('gives JSON lines of about its own size, with every key', () => {
      const written = readFileSync(exportTo('sparse.jsonl'), 'utf8');
      expect(written.length).toBeLessThan(3 * content.length);
      const rows = written.trimEnd().split('\n');
      expect(rows.filter((row, i) => JSON.parse(row)[`key${i % 3000}`] === i)).toHaveLength(100_000);
    });

    it('gives CSV with a cell for every column', () => {
      const lines = readFileSync(exportTo('sparse.csv'), 'latin1').split('\r\n');
      const [names, cells] = [lines[0].split(','), lines[8].split(',')];
      expect([lines.length, cells.length, cells[names.indexOf('key7')]]).toEqual([
        100_002,
        names.length,
        '7',
      ]);
    });
  });

  it('a log with a few dozen sparse keys keeps its null keys in JSON lines', () => {
    const content = Array.from({ length: 50 }, (_, i) => `{"time":"2025-03-04T10:00:00Z","key${i}":1}\n`);
    const { stdout } = capped(['export', scratch.write('few.log', content.join('')), '--as', 'jsonl']);
    expect(JSON.parse(stdout.split('\n')[0])).toMatchObject({ key0: 1, key49: null });
  });

  it('a filter that is nested 10,000 deep is refused', () => {
    const { status, stderr } = capped([
      'report',
      scratch.write('one.log', row),
      '--filter',
      `${'('.repeat(10_000)}status:500${')'.repeat(10_000)}`,
    ]);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/nested 100 deep/)]);
  });

  it('an archive that unpacks to a terabyte is refused', () => {
    const gigabyte = gzipSync(Buffer.concat(Array(1000).fill(gzipSync('x'.repeat(1e6)))));
    const { stderr } = capped([
      'report',
      scratch.write('bomb.gz', Buffer.concat(Array(1000).fill(gigabyte))),
    ]);
    expect(stderr).toMatch(/over 500 times its size/);
  });
});

onLinux.describe('when there is no more room on the disk', () => {
  const text = makeLog('combined', { entries: 20_000 });

  it('an export leaves the earlier file, and no other', () => {
    const target = scratch.write('full/rows.csv', 'earlier');
    const { status, stderr } = capped(
      ['export', scratch.write('rows.log', text), '--output', target],
      'ulimit -f 200',
    );
    expect([status, stderr]).toEqual([1, expect.stringMatching(/Cannot write .*rows.csv/)]);
    expect([readdirSync(scratch.path('full')), readFileSync(target, 'utf8')]).toEqual([
      ['rows.csv'],
      'earlier',
    ]);
    expect(capped(['export', scratch.path('rows.log'), '--output', '/dev/full']).stderr).toMatch(
      /the disk is full/,
    );
  });

  it.each([
    ['export', '--as', 'csv'],
    ['export', '--as', 'log'],
    ['export', '--as', 'parquet'],
    ['sql', '--as', 'csv', '--query', 'SELECT count(*) FROM logs'],
  ])('%s %s %s of what could be unpacked leaves the earlier file', (command, ...options) => {
    const target = scratch.write('unpacked/keep', 'earlier');
    const source = scratch.write('rows.gz', gzipSync(text.toString().repeat(4)));
    const args = [command, source, ...options, '--filter', 'line<9', '--output', target];
    const { status, stderr } = capped(args, 'ulimit -f 16000');
    expect([status, stderr]).toEqual([1, expect.stringMatching(/Nothing was written to .*keep/)]);
    expect([readdirSync(scratch.path('unpacked')), readFileSync(target, 'utf8')]).toEqual([
      ['keep'],
      'earlier',
    ]);
  });

  it('unpacking says where, and the command fails', () => {
    const { status, stderr } = capped(['report', scratch.write('rows.gz', gzipSync(text))], 'ulimit -f 2000');
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(/Cannot write a temporary copy of .*rows.gz in /),
    ]);
  });
});

onLinux.it('a file that may not be read is named with the cause', () => {
  const path = scratch.write('secret.log', row);
  chmodSync(path, 0);
  // Root reads anything, unless it gives up that right.
  const limited = process.getuid() === 0 ? ['setpriv', '--bounding-set=-dac_override,-dac_read_search'] : [];
  const [program, ...args] = [...limited, process.execPath, 'out/main/cli.js', 'report', path];
  expect(spawnSync(program, args, { encoding: 'utf8' })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/secret.log: permission denied/),
  });
});

it('an export that is killed leaves the earlier file under the name', async () => {
  const target = scratch.write('killed/rows.csv', 'earlier');
  const source = scratch.write('slow.log', row.repeat(400_000));
  const child = spawn(process.execPath, [
    'out/main/cli.js',
    'export',
    source,
    '--columns',
    'time,browser',
    '--output',
    target,
  ]);
  while (readdirSync(scratch.path('killed')).length < 2) await sleep(5);
  child.kill('SIGKILL');
  await once(child, 'exit');
  expect(readFileSync(target, 'utf8')).toBe('earlier');
});
