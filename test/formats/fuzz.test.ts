import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { LEVELS } from '../../core/fields/levels';
import { chooseFormat } from '../../formats/choose';
import { cleanLine, frameRows, isBlank } from '../../formats/entries';
import { FORMATS } from '../../formats/registry';
import { environment } from './read';

const PIECES = [
  ...'"\\{}[]()<>,;:|=-+./# \t\n0a9Zé',
  '\\x',
  '\\u12',
  '""',
  '-1',
  '99999999999999999999',
  '1e999',
  '__proto__',
  'constructor',
  '\ud800',
];
const TEXT_FIELDS = [
  'client',
  'user',
  'host',
  'method',
  'path',
  'query',
  'protocol',
  'referrer',
  'agent',
  'message',
];
const everySample = FORMATS.flatMap(({ samples }) => samples);

const edit = fc.record({
  at: fc.nat(),
  cut: fc.constantFrom(0, 0, 1, 3, 40),
  piece: fc.constantFrom('', ...PIECES),
});
const damaged = (samples) =>
  fc.tuple(fc.constantFrom(...samples), fc.array(edit, { maxLength: 4 })).map(([sample, edits]) =>
    edits.reduce((text, { at, cut, piece }) => {
      const place = at % (text.length + 1);
      return text.slice(0, place) + piece + text.slice(place + cut);
    }, sample),
  );

function faultsOf(entry) {
  const isAmount = (value) => Number.isFinite(value) && value >= 0;
  const checks = {
    time: (time) => Number.isInteger(time) && !Number.isNaN(new Date(time).getTime()),
    offset: Number.isInteger,
    level: (level) => LEVELS.includes(level),
    status: (status) => Number.isInteger(status) && status >= 0 && status <= 9999,
    bytes: isAmount,
    duration: isAmount,
    ...Object.fromEntries(TEXT_FIELDS.map((field) => [field, (text) => typeof text === 'string'])),
  };
  const isValue = (value) =>
    value === null || ['string', 'boolean'].includes(typeof value) || Number.isFinite(value);
  return [
    ...Object.keys(checks).filter((field) => entry[field] !== null && !checks[field](entry[field])),
    ...[...entry.extra.keys()].filter((column) => !isValue(entry.extra.get(column))),
  ];
}

/** Every line must be blank, a directive or part of one row, and every entry valid. */
function expectSound(format, learnt, lines) {
  const reader = format.reader(JSON.parse(JSON.stringify(format.learn(learnt))), environment);
  const lost = new Set(lines.keys());
  for (const row of frameRows(reader, lines)) {
    for (let at = row.from; at < row.to; at++) lost.delete(at);
    const entry = row.orphan ? null : reader.parse(row.text);
    if (entry) expect(faultsOf(entry)).toEqual([]);
    if (entry && !entry.repaired && row.to === row.from + 1) reader.template?.(row.text);
  }
  expect([...lost].filter((at) => !isBlank(lines[at]) && !reader.directive?.(lines[at]))).toEqual([]);
}

const linesOf = (text) => text.split('\n').map(cleanLine);

describe.each(FORMATS)('$name', (format) => {
  it("survives every other format's samples", () => {
    for (const sample of everySample)
      for (const learnt of [sample, ...format.samples]) expectSound(format, linesOf(learnt), linesOf(sample));
  });

  it('survives damage to its own', () => {
    fc.assert(
      fc.property(damaged(format.samples), damaged(format.samples), (top, text) => {
        expectSound(format, linesOf(top), linesOf(`${top}\n${text}`));
      }),
      { seed: 1, numRuns: Number(process.env.FUZZ_RUNS ?? 300) },
    );
  });

  it('gets through very long runs of one character', () => {
    const sample = format.samples[0];
    for (const piece of [' ', '"', '\\', '[', 'a', '0', ',', 'a ', 'a:'])
      for (let place = 0; place < sample.length; place += 23) {
        const lines = linesOf(sample.slice(0, place) + piece.repeat(50_000) + sample.slice(place));
        expectSound(format, lines, lines);
      }
  });
});

it('chooses some format for any mixture of damaged lines', async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(damaged(everySample), { maxLength: 12 }), async (texts) => {
      const { name } = await chooseFormat(linesOf(texts.join('\n')), {});
      expect(FORMATS.map((format) => format.name)).toContain(name);
    }),
    { seed: 1, numRuns: 200 },
  );
});
