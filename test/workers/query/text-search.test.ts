import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { foldCase } from '../../../core/filter/letter-case';
import { needlesOf } from '../../../workers/query/regex-needles';
import { scratchFolder, withLog } from '../../support/engine';

const scratch = scratchFolder();
const RUNS = Math.max(1, Number(process.env.RUNS ?? 1));

// Few letters, so that random searches often match. `@` and `[` differ from `` ` `` and `{` as capitals do from small letters.
const ASCII = [...'aAbBkKiI01 .-@`[{\t', 'ab', 'kiwi', 'Timeout'];
const FLAVOURS = {
  ascii: ASCII,
  'utf-8': [...ASCII, ...'éÉ\u212aİıſßﬁ日本😀'],
  coloured: [...ASCII, '\x1b[31m', '\0', '\r'],
  mixed: [...ASCII, 'é', '日', Buffer.of(0xe9), Buffer.of(0xc9), Buffer.of(0xdf)],
};

/** Entries of one line or several. A few are long enough to part the others into several reads. */
function randomLog(pieces, lineEnd, seed) {
  const texts = fc.sample(fc.array(fc.constantFrom(...pieces), { maxLength: 12 }), { seed, numRuns: 150 });
  const parts = texts.flatMap((text, i) => [
    i % 7 === 6 ? '\tat ' : `2026-03-01 10:00:00 ${i % 5 ? 'INFO' : 'WARN'} `,
    i % 12 === 11 ? '~'.repeat(15_000) : '',
    ...text,
    i < texts.length - 1 ? lineEnd : '',
  ]);
  return Buffer.concat(parts.map((part) => Buffer.from(part)));
}

const text = fc
  .array(fc.constantFrom(...ASCII, ...'é日İ\u212a\nsßf', 'INFO ', '00 warn'), { maxLength: 3 })
  .map((pieces) => pieces.join(''));

const { expression } = fc.letrec((tie) => ({
  atom: fc.oneof(
    { maxDepth: 2 },
    {
      weight: 5,
      arbitrary: fc.constantFrom(...'aAbkKi01 -@é', 'ab', 'timeout', '\\.', '\\x41', '\\t', '\\['),
    },
    fc.constantFrom('.', '\\d', '\\s', '\\n', '[ab]', '[^a]', '[a-k]', '[0K]', '[aé]', '[]', '\\1'),
    fc
      .tuple(fc.constantFrom('(', '(?:', '(?:', '(?=', '(?!'), tie('expression'))
      .map(([open, inside]) => `${open}${inside})`),
  ),
  term: fc.oneof(
    {
      weight: 8,
      arbitrary: fc
        .tuple(tie('atom'), fc.constantFrom('', '', '', '', '', '?', '?', '{0,2}', '{2}', '{0}', '{1,3}?'))
        .map((parts) => parts.join('')),
    },
    fc.constantFrom('^', '$', '\\b', '(?<=a)', '(?<!b)', 'a+', 'b*'),
  ),
  expression: fc
    .array(fc.array(tie('term'), { minLength: 1, maxLength: 3 }), { minLength: 1, maxLength: 2 })
    .map((alternatives) => alternatives.map((terms) => terms.join('')).join('|')),
}));

/** Filters, each with its plain meaning. */
const searches = fc.oneof(
  fc.array(text, { minLength: 1, maxLength: 2 }).map((texts) => ({
    filter: { kind: 'or', parts: texts.map((each) => ({ kind: 'contains', text: each })) },
    holds: (raw) => texts.some((each) => foldCase(raw).includes(foldCase(each))),
  })),
  fc.array(fc.tuple(expression, fc.boolean()), { minLength: 1, maxLength: 2 }).map((list) => ({
    filter: {
      kind: 'field',
      field: 'raw',
      tests: list.map(([source, ignoreCase]) => ({ is: 'regex', source, ignoreCase })),
    },
    holds: (raw) => list.some(([source, ignoreCase]) => new RegExp(source, ignoreCase ? 'i' : '').test(raw)),
  })),
);

describe('a search', () => {
  it('keeps just the rows whose text passes the plain test', async () => {
    for (let seed = 1; seed <= RUNS; seed++) {
      for (const [name, pieces] of Object.entries(FLAVOURS)) {
        scratch.write(`${seed}/${name}.log`, randomLog(pieces, '\n', seed));
        scratch.write(`${seed}/${name}-crlf.log`, randomLog(pieces, '\r\n', -seed));
      }
      await withLog(scratch.path(String(seed)), async ({ engine, id, rows, filter: parse }) => {
        const all = await rows();
        const placeOf = ({ file, line }) => `${file} ${line}`;
        const agrees = async ({ filter, holds }, onlyWarnings) => {
          const { groups } = await engine.group(id, {
            filter: onlyWarnings ? { kind: 'and', parts: [parse('level:warn'), filter] } : filter,
            by: ['file', 'line'],
            measures: [],
            zone: 'UTC',
          });
          const expected = all.filter(
            ({ raw, fields }) => (!onlyWarnings || fields.level === 'warn') && holds(raw),
          );
          expect(groups.map(({ key: [file, line] }) => placeOf({ file, line })).sort()).toEqual(
            expected.map(({ fields }) => placeOf(fields)).sort(),
          );
        };
        await fc.assert(fc.asyncProperty(searches, fc.boolean(), agrees), { seed, numRuns: 120 });
      });
    }
  });

  it('finds lines of UTF-16 that lie between the places at which the encoding is judged', async () => {
    const lines = (message, count, encoding) =>
      Buffer.from(`2026-03-01 10:00:00 INFO ${message}\r\n`.repeat(count), encoding);
    const log = Buffer.concat([lines('narrow', 5000), lines('wide', 250, 'utf16le'), lines('narrow', 4000)]);
    const finds = async ({ rows, filter, status }) => {
      expect(status.files[0].encoding).toBe('utf-8');
      for (const text of ['wide', 'raw~wide$'])
        expect(await rows({ filter: filter(text) })).toHaveLength(250);
    };
    await withLog(scratch.write('wide.log', log), finds, { shardBytes: 6000 });
  });
});

describe('the needles of a regular expression', () => {
  it.each([
    ['Time(d )?out', [['timeout', 'timed out']], true],
    ['bot|spider', [['bot', 'spider']], true],
    ['status=50[23]\\b', [['status=502', 'status=503']], false],
    ['GET .*/checkout', [['/checkout'], ['get ']], false],
    ['\\w+Exception|failed after \\d+', [['exception', 'failed after ']], false],
    ['error|\\d+', [], false],
    ['(retry)*', [], false],
  ])('%s', (source, lists, areEnough) => {
    expect(needlesOf([{ source, ignoreCase: true }])).toEqual({ lists, areEnough });
  });
});
