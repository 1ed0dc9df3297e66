import { spawnSync } from 'node:child_process';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { parse, relative, resolve, sep } from 'node:path';
import { expect, it } from 'vitest';
import { expandGlob, mayBeGlob } from '../../engine/input/glob';
import { scratchFolder, statusOf } from '../support/engine';
import { onLinux, onUnix, onWindows } from '../support/needs';
import { otherSpellings } from '../windows/spellings';

const scratch = scratchFolder();
const LINE = '2025-03-04T10:00:00Z INFO started\n';
/** Each has its own text, since copies are read once. */
const write = (...names) => names.forEach((name) => scratch.write(name, LINE.replace('started', name)));
/** The glob is not normalised on its way. */
const matches = async (pattern) =>
  (await expandGlob(scratch.path() + sep + pattern)).map((path) =>
    relative(scratch.path(), path).replaceAll(sep, '/'),
  );

write('site/a.log', 'site/b.txt', 'site/.c.log', 'site/old/d.log', 'site/old/2024/e.log', 'site/.git/f.log');

it.each([
  ['site/*.log', ['site/a.log']],
  ['site/?.{log,txt}', ['site/a.log', 'site/b.txt']],
  ['site/[b-z].*', ['site/b.txt']],
  ['site/*.@(log|txt)', ['site/a.log', 'site/b.txt']],
  ['site/*.(log|txt)', ['site/a.log', 'site/b.txt']],
  ['site/?.!(log)', ['site/b.txt']],
  ['site/.*.log', ['site/.c.log']],
  ['site/*', ['site/a.log', 'site/b.txt', 'site/old']],
  ['site/*/d.log', ['site/old/d.log']],
  ['site/**/*.log', ['site/a.log', 'site/old/2024/e.log', 'site/old/d.log']],
  ['site/**/**/e.log', ['site/old/2024/e.log']],
  ['site/{old/2024,old}/*.log', ['site/old/2024/e.log', 'site/old/d.log']],
  ['site/{{a,b}.*,old/d.log}', ['site/a.log', 'site/b.txt', 'site/old/d.log']],
  ['site/old/**', ['site/old/2024', 'site/old/2024/e.log', 'site/old/d.log']],
  ['site/old/../*.log', ['site/a.log']],
  ['site//o*//*.log', ['site/old/d.log']],
])('expands %s', async (pattern, expected) => {
  expect(await matches(pattern)).toEqual(expected);
});

const ODD_NAMES = [
  'Program Files (x86)',
  'app[1]',
  '[2024-01]',
  '{a,b}',
  '{open',
  '!new',
  'a+(b)',
  '@(x)',
  'x^$',
];

it.each(ODD_NAMES)('takes the folder %s as it is written, before a wildcard and after one', async (name) => {
  write(`odd/${name}/a.log`, 'odd/app1/wrong.log', 'odd/a/wrong.log', 'odd/x/wrong.log');
  for (const pattern of [`odd/${name}/*.log`, `od?/${name}/*.log`, `odd/**/${name}/*.log`])
    expect(await matches(pattern), pattern).toEqual([`odd/${name}/a.log`]);
});

it('takes parentheses and an exclamation mark in a pattern as they are written', async () => {
  write('copies/u_ex (1).log', 'copies/u_ex 1.log', 'copies/!u.log');
  expect(await matches('copies/u_ex (1)*')).toEqual(['copies/u_ex (1).log']);
  expect(await matches('copies/*(1).log')).toEqual(['copies/u_ex (1).log']);
  expect(await matches('copies/!u*')).toEqual(['copies/!u.log']);
});

it('expands a relative glob in a working folder whose name looks like one', () => {
  write('here [1] (x86)/logs/a.log');
  const report = [resolve('out/main/cli.js'), 'report', '--json', './*/*.log', '../*/logs/a*'];
  const { stdout } = spawnSync(process.execPath, report, { cwd: scratch.path('here [1] (x86)') });
  expect(JSON.parse(stdout)).toMatchObject({ files: [{ path: 'logs/a.log' }], warnings: [] });
});

onLinux.it('minds letter case on Linux', async () => {
  await expect(matches('site/*.LOG')).rejects.toThrow('No file matches');
});

onLinux.it('goes through names that are not UTF-8', async () => {
  const bytes = (name) => Buffer.from(scratch.path(name), 'latin1');
  mkdirSync(bytes('latin/caf\xe9'), { recursive: true });
  writeFileSync(bytes('latin/caf\xe9/\xe0.log'), LINE);
  for (const pattern of ['latin/*/*.log', 'latin/**/*.log', 'latin/caf%E9/*'])
    expect(await matches(pattern), pattern).toEqual(['latin/caf%E9/%E0.log']);
});

onUnix.describe('on Unix', () => {
  it('takes folders with wildcards in their names as written, and a backslash as an escape', async () => {
    write('stars/a*/1.log', 'stars/ab/2.log', 'stars/c[1]/3.log', 'stars/d\\e/4.log');
    expect(await matches('stars/d\\e/*.log')).toEqual(['stars/d\\e/4.log']);
    expect(await matches('stars/a*/*.log')).toEqual(['stars/a*/1.log']);
    expect(await matches('stars/c\\[1\\]/*.log')).toEqual(['stars/c[1]/3.log']);
  });

  it('follows links to folders, but not round in a circle', async () => {
    write('linked/a.log');
    symlinkSync(scratch.path('site/old/2024'), scratch.path('linked/year'));
    symlinkSync(scratch.path('linked'), scratch.path('linked/again'));
    expect(await matches('linked/y*/*.log')).toEqual(['linked/year/e.log']);
    expect(await matches('linked/**/e.log')).toEqual(['linked/year/e.log']);
    expect(await matches('linked/y*')).toEqual(['linked/year']);
  });

  it('tells of a folder that it cannot search', async () => {
    write('partly/open/a.log');
    symlinkSync('loop', scratch.path('partly/loop'));
    const cause = /^Cannot read .*loop: its links go round in a circle/;
    const problems = [];
    expect(
      await expandGlob(scratch.path('partly/*/*.log'), (problem) => problems.push(problem)),
    ).toHaveLength(1);
    expect(problems.map(({ message }) => message)).toEqual([expect.stringMatching(cause)]);
    expect((await statusOf(scratch.path('partly/*/*.log'))).warnings).toEqual([expect.stringMatching(cause)]);
    await expect(matches('partly/l*/*.log')).rejects.toThrow(cause);
  });
});

onWindows.describe('on Windows', () => {
  write('Program Files (x86)/IIS/W3SVC1/u_ex1.log', 'Program Files (x86)/IIS/W3SVC2/U_EX2.LOG');
  const folder = scratch.path('Program Files (x86)');

  it.each(Object.entries(otherSpellings(folder)))('reads a glob under a folder %s', async (_, spelt) => {
    const { rows, warnings } = await statusOf(`${spelt}\\iis\\w3svc*\\u_ex*.log`);
    expect({ rows, warnings }).toEqual({ rows: 2, warnings: [] });
  });

  it('looks in the root of a drive or share, and in the working folder of a drive', async () => {
    for (const root of Object.values(otherSpellings(parse(folder).root)))
      expect(await expandGlob(`${root}*`), root).not.toEqual([]);
    expect(await expandGlob(`${process.cwd().slice(0, 2)}package.js?n`)).toEqual([resolve('package.json')]);
  });

  it('does not take the question mark of a long path for a wildcard', async () => {
    const missing = `\\\\?\\${scratch.path('missing.log')}`;
    expect(mayBeGlob(missing)).toBe(false);
    expect((await statusOf(missing)).failure.message).toContain('no such file');
  });
});
