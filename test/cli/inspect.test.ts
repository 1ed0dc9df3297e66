import { spawnSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { scratchFolder } from '../support/engine';

const scratch = scratchFolder();
const inspect = (...args) =>
  spawnSync(process.execPath, ['out/main/cli.js', 'inspect', ...args], { encoding: 'utf8' });

const records = Array.from({ length: 400 }, (_, at) =>
  JSON.stringify({ ts: '03/04/2026 10:00:00', msg: 'paid', ...(at === 390 && { res: { statusCode: 502 } }) }),
);
const json = scratch.write('a.jsonl', `${records.join('\n')}\n{"msg":"a "big" sale"}\n`);
const text = scratch.write('b.log', '2026-03-01 10:00:00 WARN the till \x1b]0;x\x07jammed\n');

it('says for each file where its fields come from, also one that appears far down', () => {
  const { files } = JSON.parse(inspect(json, text, '--json').stdout);
  expect(files).toMatchObject([
    { path: json, formats: [{ name: 'json' }], entries: 401, repaired: 1 },
    { path: text, entries: 1, doubts: [], repairs: [] },
  ]);
  expect(files[0].fields).toMatchObject([
    { field: 'time', from: 'key', key: 'ts' },
    { field: 'status', from: 'key', key: 'res.statusCode', line: 391, text: '502' },
    { field: 'message', key: 'msg' },
  ]);
  expect(files[1].fields[1]).toMatchObject({ field: 'level', from: 'place', characters: [21, 24] });
});

it('gives each doubt and repair with its count and an example, until an option settles the doubt', () => {
  const { stdout } = inspect(json);
  expect(stdout).toMatch(/Doubts\n.*03\/04\/2026.*\n +400 in all, such as line 1: /);
  expect(stdout).toMatch(/Repairs\n +1 × .+\n +line 401: .*"big"/);
  const [settled] = JSON.parse(inspect(json, '--date-order', 'dmy', '--json').stdout).files;
  expect(settled).toMatchObject({ dateOrder: 'dmy', doubts: [] });
});

it('spells out the control characters of a log', () => {
  const { stdout } = inspect(text);
  expect(stdout).toMatch(/level +line 1, characters 21-24 +WARN/);
  expect(stdout).toContain('\\u{1b}]0;x\\u{7}jammed');
  expect(stdout).not.toContain('\x1b');
});
