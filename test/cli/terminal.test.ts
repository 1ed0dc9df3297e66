import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, watch } from 'node:fs';
import { expect, it } from 'vitest';
import { scratchFolder } from '../support/engine';
import { onLinux } from '../support/needs';
import { iisLog } from '../window/logs';

const scratch = scratchFolder();
const run = (...args) => spawnSync(process.execPath, ['out/main/cli.js', ...args], { encoding: 'utf8' });
const site = scratch.write('site.log', iisLog(2000));
const large = scratch.write('large.log', iisLog(1000).repeat(300));
const hostileText = `#Fields: date time cs-uri-stem sc-status time-taken k\x1b[2J
2026-03-01 10:00:00 /\x1b]0;title\x07\u009b2J\u202e\bx 200 5 v\r\n`;
const hostile = scratch.write(
  'hostile\x1b[2J.log'.replace(process.platform === 'win32' ? '\x1b' : '', ''),
  hostileText,
);

it.each(['', 'report', 'top', 'export', 'serve'])('gives examples in the help of "%s"', (command) => {
  const { status, stdout } = run(...[command, '--help'].filter(Boolean));
  expect([status, stdout]).toEqual([0, expect.stringContaining(`Examples:\n  sluice ${command}`)]);
});

it('says with its version how it reads files', () => {
  expect(run('--version').stdout).toMatch(/^\d+\.\d+\.\d+\nUses (memory-mapped|positional) reads/);
});

it.each([
  ['reprot', 'report'],
  ['server', 'serve'],
  ['tpo', 'top'],
])('takes "%s" for a slip', (typed, meant) => {
  const stderr = expect.stringContaining(`Did you mean "sluice ${meant}"?`);
  expect(run(typed, site, '--json')).toMatchObject({ status: 2, stderr });
});

it('writes quantities for people, and keys as they are', () => {
  expect(run('top', site, '--by', 'line,status', '--sort', 'max', '--limit', '2').stdout.split('\n')).toEqual(
    [
      'line  status  count  errors  clients  bytes  avg  p50  p95  p99  max',
      expect.stringMatching(/^2001 {2}503 +1 +1 +1 {2}100 B( {2}2 s){5} {2}█{20}$/),
      expect.stringMatching(/^2000 {2}200 /),
      '',
    ],
  );
  expect(run('report', site).stdout).toMatch(/Entries +2,000\nErrors +40 \(2%\)\n/);
});

it('calls errors unknown in tables, and 0 in JSON, where a log cannot mark one', () => {
  const log = scratch.write('notes.log', 'the till opened\nthe till jammed\n');
  expect(run('report', log).stdout).toContain('Errors    unknown (no status or level)');
  expect(run('top', log, '--by', 'message').stdout).toMatch(/jammed +1 +unknown.*\n[^]*no status or level/);
  expect(run('patterns', log).stdout).toMatch(/1 +unknown[^]*no status or level/);
  expect(JSON.parse(run('report', log, '--json').stdout).errors).toBe(0);

  const ruled = { version: 1, pattern: '(?<message>.*)', error: { field: 'message', matches: 'jammed' } };
  const format = scratch.write('notes.json', JSON.stringify(ruled));
  expect(run('report', log, '--format', format, '--filter', 'opened').stdout).toContain('Errors    0');
});

it('aligns wide and combining characters', () => {
  const log = scratch.write(
    'wide.log',
    ['/日本', '/abcd', '/abce\u0301'].map((path) => `{"path":"${path}"}\n`).join(''),
  );
  const lines = run('top', log, '--by', 'path').stdout.split('\n').slice(1, 4);
  expect(lines.map((line) => line.search(/1/) - line.indexOf(' '))).toEqual([6, 6, 6]);
});

it('exports raw lines to a pipe exactly as they are', () => {
  expect(run('export', hostile, '--as', 'raw').stdout).toContain(
    hostileText.slice(hostileText.indexOf('\n') + 1),
  );
});

onLinux.describe('on Linux', () => {
  /** `script` gives the command a real terminal. */
  const writtenToTerminal = (command, env = {}, columns = 200) =>
    spawnSync('script', ['-qec', `stty cols ${columns}; "$NODE" out/main/cli.js ${command}`, '/dev/null'], {
      encoding: 'utf8',
      env: { ...process.env, NODE: process.execPath, TERM: 'xterm', NO_COLOR: '', LOG: hostile, ...env },
    }).stdout.replaceAll('\r\n', '\n');

  /** Without the progress bar, which a busy machine draws and erases again. */
  const onTerminal = (...args) =>
    // eslint-disable-next-line no-control-regex
    writtenToTerminal(...args).replace(/\r(?:[A-Z][a-z]+ing[^\r\n\x1b]*)?\x1b\[K/g, '');

  it.each([
    'report "$LOG"',
    'top "$LOG" --by path',
    'export "$LOG"',
    'export "$LOG" --as raw',
    'export "$LOG" --as jsonl',
    'export "$LOG" --as raw --output /dev/stdout',
    'report "$LOG.missing"',
    'report "--$LOG"',
  ])('passes no control character to a terminal in: %s', (command) => {
    const shown = onTerminal(command, { NO_COLOR: '1' }).replace(/\r[^\r\n]*\p{Cc}\[K/gu, '');
    expect(shown).toMatch(/\\u(\{1b\}|001b)/);
    expect(shown).not.toMatch(/[^\P{Cc}\n]|\u202e/u);
  });

  it('fits a narrow terminal, keeping the measure that it sorts by', () => {
    const lines = onTerminal(`top ${site} --by route --sort p99`, { NO_COLOR: '1' }, 60).split('\n');
    expect(lines[0]).toMatch(/^route +count +errors .*p99$/);
    expect(lines[1]).toContain('█');
    expect(lines.filter((line) => line.length > 60)).toEqual([]);
  });

  it('uses colour and a progress bar on a terminal only', () => {
    const parser = scratch.write(
      'slow.cjs',
      `const gate = new Int32Array(new SharedArrayBuffer(4));
       module.exports = (message) => (Atomics.wait(gate, 0, 0, 0.3), { message });`,
    );
    const log = scratch.write('long.log', `${'x'.repeat(5000)}\n`.repeat(4000));
    const shown = writtenToTerminal(`report ${log} --parser ${parser} --workers 1`);
    expect(shown).toMatch(/\rReading .*\d%/);
    expect(shown).toContain('\r\x1b[K\x1b[1mEntries');
    const { stdout, stderr } = run('report', log, '--parser', parser);
    expect([stderr, stdout.includes('\x1b')]).toEqual(['', false]);
  });

  it('ends quietly when its reader has had enough', () => {
    const command = 'set -o pipefail; "$0" out/main/cli.js export "$1" | head -1';
    const result = spawnSync('bash', ['-c', command, process.execPath, large], { encoding: 'utf8' });
    expect(result).toMatchObject({ status: 0, stderr: '', stdout: expect.stringMatching(/^time,/) });
  });

  it('keeps the earlier file, and leaves no partial one, on Ctrl+C', async () => {
    mkdirSync(scratch.path('exports'));
    const output = scratch.write('exports/rows.jsonl', 'earlier');
    const watcher = watch(scratch.path('exports'));
    const args = [
      'export',
      large,
      large,
      '--as',
      'jsonl',
      '--columns',
      'browser,os,time',
      '--output',
      output,
    ];
    const child = spawn(process.execPath, ['out/main/cli.js', ...args]);
    await once(watcher, 'change');
    watcher.close();
    child.kill('SIGINT');
    child.kill('SIGINT');
    expect(await once(child, 'exit')).toEqual([null, 'SIGINT']);
    expect([readdirSync(scratch.path('exports')), readFileSync(output, 'utf8')]).toEqual([
      ['rows.jsonl'],
      'earlier',
    ]);
  });
});
