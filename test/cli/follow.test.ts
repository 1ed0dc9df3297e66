import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, it, onTestFinished } from 'vitest';
import { scratchFolder } from '../support/engine';

const scratch = scratchFolder();
const entry = (second, level, text) => `2025-03-04 10:00:0${second},000 ${level} ${text}\n`;
const eventually = (read) => expect.poll(read, { timeout: 20_000, interval: 50 });

function follow(...args) {
  const child = spawn(process.execPath, ['out/main/cli.js', 'export', '--follow', ...args]);
  onTestFinished(() => void child.kill());
  let output = '';
  child.stdout.on('data', (chunk) => (output += chunk));
  return { child, output: () => output };
}

it('writes matching entries to a file as they come, each with its stack trace', async () => {
  const path = scratch.write('app.log', entry(1, 'ERROR', 'first') + entry(2, 'INFO', 'fine'));
  const target = scratch.path('errors.csv');
  const written = () => existsSync(target) && readFileSync(target, 'utf8');
  follow(path, '--filter', 'is:error', '--columns', 'line,message', '--output', target);
  await eventually(written).toBe('\ufeffline,message\r\n1,first\r\n');
  appendFileSync(path, `${entry(3, 'INFO', 'fine')}${entry(4, 'ERROR', 'second')}\tat a.B(B.java:1)\n`);
  await eventually(written).toBe('\ufeffline,message\r\n1,first\r\n4,"second\n\tat a.B(B.java:1)"\r\n');
});

it('writes the entries around each match as they come, once each', async () => {
  const entries = (...levels) => levels.map((level) => entry(1, level, 'text')).join('');
  const path = scratch.write('around.log', entries('INFO', 'INFO', 'ERROR'));
  const { output } = follow(path, '--filter', 'is:error', '--context', '1', '--columns', 'line');
  const lines = () => output().trim().split('\r\n').slice(1).join();
  await eventually(lines).toBe('2,3');
  appendFileSync(path, entries('INFO', 'INFO', 'INFO'));
  await eventually(lines).toBe('2,3,4');
  appendFileSync(path, entries('ERROR', 'INFO', 'ERROR', 'INFO', 'INFO'));
  await eventually(lines).toBe('2,3,4,6,7,8,9,10');
});

it('streams standard input, and ends with it', async () => {
  const { child, output } = follow('-', '--as', 'raw');
  child.stdin.write(entry(1, 'INFO', 'one'));
  await eventually(output).toBe(entry(1, 'INFO', 'one'));
  child.stdin.end(entry(2, 'INFO', 'two').trimEnd());
  expect(await once(child, 'close')).toEqual([0, null]);
  expect(output()).toBe(entry(1, 'INFO', 'one') + entry(2, 'INFO', 'two'));
});

it('reads compressed standard input once it has ended', async () => {
  const { child, output } = follow('-', '--as', 'raw');
  child.stdin.end(gzipSync(entry(1, 'INFO', 'one')));
  await once(child, 'close');
  expect(output()).toBe(entry(1, 'INFO', 'one'));
});
