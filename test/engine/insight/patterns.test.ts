import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { messagePattern } from '../../../core/fields/pattern';
import { plantedLog, SIZES } from '../../bench/incidents-logs.mjs';
import { appLog } from '../../support/app-log';
import { scratchFolder, withLog } from '../../support/engine';

const { write } = scratchFolder();
const app = write('app.log', appLog());
const planted = (seed) => plantedLog({ seed, strength: 'strong', ...SIZES['six hours'] });
const sluice = (...args) =>
  JSON.parse(execFileSync(process.execPath, ['out/main/cli.js', ...args, '--json'], { encoding: 'utf8' }));

test('messages fold into templates, and stack traces by exception and top frames', () => {
  expect(
    sluice('patterns', app)
      .map(({ pattern, count, errors }) => [pattern, count, errors])
      .slice(0, 4),
  ).toEqual([
    ['user <*> logged in', 3600, 0],
    ['cart <*> saved in <*> ms', 3600, 0],
    ['java.lang.IllegalStateException at shop.Gateway.call < shop.Pay.charge < shop.Pay.run', 200, 200],
    ['connection to <*> timed out after <*>', 18, 18],
  ]);
  const python =
    'failed\nTraceback (most recent call last):\n  File "a.py", line 3, in main\n  File "b.py", line 9, in load\nKeyError: 7';
  expect(messagePattern('saved {"name":"ann"}')).toBe('saved {"name":<*>}');
  expect(messagePattern(python)).toBe('KeyError at load < main');
});

test("each pattern's filter keeps exactly its rows, in queries and in an export", async () => {
  const word = fc.constantFrom(
    'a',
    'B',
    'b',
    'go',
    'on',
    'up',
    'it',
    '7',
    '<*>',
    '*',
    '?',
    '\\',
    '"',
    "'x y'",
    'é',
    '(',
    '\t',
    '\u202e',
    ',',
  );
  const messages = fc.sample(fc.array(word, { minLength: 1, maxLength: 4 }), { seed: 1, numRuns: 150 });
  const text = messages
    .map((words) => JSON.stringify({ level: 'info', msg: `job was ${words.join(' ')}` }))
    .join('\n');
  for (const path of [
    write('odd.jsonl', `${text}\nnot json\n`),
    write('few.log', planted(1).text.slice(0, 40_000)),
  ]) {
    await withLog(path, async ({ engine, id, status, filter, exported }) => {
      const { patterns } = await engine.patterns(id, {});
      expect(patterns.reduce((sum, { count }) => sum + count, 0)).toBe(status.rows);
      for (const { term, count } of patterns)
        expect((await engine.rows(id, { filter: filter(term), offset: 0, limit: 0 })).total, term).toBe(
          count,
        );
      const { term, pattern } = patterns.find(({ term }) => term.startsWith('pattern='));
      const rows = await exported('jsonl', { filter: filter(term), columns: ['pattern'] });
      expect(
        new Set(
          String(rows)
            .trim()
            .split('\n')
            .map((row) => JSON.parse(row).pattern),
        ),
      ).toEqual(new Set([pattern]));
    });
  }
});
