import fc from 'fast-check';
import { expect, it } from 'vitest';
import { foldCase, literalPattern, lookalikesIn } from '../../../core/filter/letter-case';

it.each([
  ['ΟΔΟΣ', 'οδος'],
  ['Straße', 'STRASSE'],
  ['STRAẞE', 'strasse'],
  ['İstanbul', 'istanbul'],
  ['ISPARTA', 'ısparta'],
  ['5 µs', '5 μS'],
  ['ﬁle', 'FILE'],
  ['𐐀', '𐐨'],
])('takes %s for %s', (one, other) => {
  expect(foldCase(one)).toBe(foldCase(other));
  expect(`(${one})`.match(literalPattern(other))).toEqual([one]);
  expect(`(${other})`.match(literalPattern(one))).toEqual([other]);
});

it('knows every character that folds to ASCII', () => {
  const all = Array.from({ length: 0x1ff80 }, (_, i) => String.fromCodePoint(0x80 + i));
  expect(lookalikesIn('abcdefghijklmnopqrstuvwxyz')).toEqual([
    ...all.filter((character) => /[ -~]/.test(foldCase(character))),
    '\u0307',
  ]);
});

it('gives a pattern that finds a text just where folding does', () => {
  const text = (maxLength) => fc.string({ unit: fc.constantFrom(...'sSßẞſtﬆfﬁﬃiIİıΣσςé.(\\-'), maxLength });
  const property = fc.property(text(8), text(3), (line, wanted) => {
    expect(literalPattern(wanted).test(line)).toBe(foldCase(line).includes(foldCase(wanted)));
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});
