import { spawnSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { bytecodeOf, cacheFile, cacheFolder, compileBundle } from '../../store/code-cache';
import { scratchFolder } from '../support/engine';

const { path, write } = scratchFolder();
const root = path('out');
const command = join(root, 'main', 'command.js');
const log = write('a.log', '2024-03-01 10:00:00 ERROR it broke\n2024-03-01 10:00:01 INFO it works\n');

function report(...options: string[]) {
  const args = [join(root, 'main', 'cli.js'), 'report', log, '--json', ...options];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return JSON.parse(stdout);
}

beforeAll(() => {
  const isSmall = (source: string): boolean => !source.includes('spark-engine');
  for (const part of ['main', 'native', '.addon-built'])
    cpSync(join('out', part), join(root, part), { recursive: true, filter: isSmall });
  report();
});

it('writes at the first run a cache that V8 takes', () => {
  const source = readFileSync(command);
  expect(compileBundle(command, source, bytecodeOf(root, command, source)).cachedDataRejected).toBe(false);
});

it('imports a parser from cached code', () => {
  const parser = write('parser.mjs', "export default () => ({ level: 'error' });");
  expect(report('--parser', parser)).toMatchObject({ entries: 2, errors: 2 });
});

it('does not take the bytecode of another source of the same length', () => {
  const edited = Buffer.from(readFileSync(command, 'utf8').replace('print JSON', 'print JSOM'));
  expect(bytecodeOf(root, command, edited)).toBeUndefined();
});

it('answers the same with a damaged, cut or empty cache', () => {
  for (const name of readdirSync(cacheFolder(root))) {
    const file = join(cacheFolder(root), name);
    const bytes = readFileSync(file);
    writeFileSync(file, bytes.fill(0x55, bytes.length >> 1));
  }
  writeFileSync(cacheFile(root, command), '');
  writeFileSync(
    cacheFile(root, 'serve-tasks.js'),
    readFileSync(cacheFile(root, 'serve-tasks.js')).subarray(0, 99),
  );
  expect(report()).toMatchObject({ entries: 2, errors: 1 });
});

it('answers the same where no cache can be written', () => {
  rmSync(join(root, 'code-cache'), { recursive: true });
  renameSync(write('in-the-way', ''), join(root, 'code-cache'));
  expect(report()).toMatchObject({ entries: 2, errors: 1 });
});
