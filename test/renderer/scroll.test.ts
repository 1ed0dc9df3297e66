import fc from 'fast-check';
import { expect, test } from 'vitest';
import { rowAt, RowWindow } from '../../renderer/grid/row-window';
import {
  afterPixels,
  clampTop,
  lastTop,
  rowAfterKey,
  MIN_THUMB_HEIGHT,
  thumbOf,
  topAtThumb,
  topShowing,
} from '../../renderer/grid/scroll';

const HUGE = { total: 100_000_000, fit: 23.6 };
const seeded = { seed: 4 };
const anyRow = fc.integer({ min: 0, max: HUGE.total - 1 });

test('the wheel moves exactly one row for each row of pixels, anywhere in 100 million', () => {
  fc.assert(
    fc.property(anyRow, (row) => {
      let top = row;
      for (let pixel = 0; pixel < 22; pixel++) top = afterPixels(top, 1, () => 22);
      expect(top).toBeCloseTo(row + 1, 5);
      expect(afterPixels(row + 3, -66, () => 22)).toBe(row);
    }),
    seeded,
  );
});

test('the wheel spends its pixels on rows of different heights, and stops at the first', () => {
  const heightOf = (row) => [20, 100, 40][row] ?? 20;
  expect(afterPixels(0, 70, heightOf)).toBe(1.5);
  expect(afterPixels(2.5, -70, heightOf)).toBe(1.5);
  expect(afterPixels(1.5, -1000, heightOf)).toBe(0);
});

test('any row can be brought wholly into view from anywhere, and then nothing moves', () => {
  fc.assert(
    fc.property(anyRow, fc.integer({ min: -40, max: 40 }), anyRow, fc.boolean(), (row, near, far, isNear) => {
      const top = topShowing(row, clampTop(isNear ? row + near : far, HUGE), HUGE);
      expect(top).toBeLessThanOrEqual(row);
      expect(top + HUGE.fit).toBeGreaterThan(row + 0.999);
      expect(topShowing(row, top, HUGE)).toBe(top);
    }),
    seeded,
  );
});

test('the thumb runs from the first row to the last, and stays large enough to hold', () => {
  expect(thumbOf(0, HUGE, 500)).toEqual({ start: 0, length: MIN_THUMB_HEIGHT });
  expect(thumbOf(lastTop(HUGE), HUGE, 500).start).toBe(500 - MIN_THUMB_HEIGHT);
  expect(topAtThumb(-9, HUGE, 500)).toBe(0);
  expect(topAtThumb(500 - MIN_THUMB_HEIGHT, HUGE, 500) + HUGE.fit).toBe(HUGE.total);
  fc.assert(
    fc.property(fc.integer({ min: 0, max: 472 }), (start) => {
      expect(thumbOf(topAtThumb(start, HUGE, 500), HUGE, 500).start).toBeCloseTo(start, 3);
    }),
    seeded,
  );
});

test('keys move the cursor and keep it among the rows', () => {
  expect(rowAfterKey('End', 5, 0, HUGE)).toBe(99_999_999);
  expect(rowAfterKey('ArrowDown', 99_999_999, 0, HUGE)).toBe(99_999_999);
  expect(rowAfterKey('PageUp', 50_000_000, 0, HUGE)).toBe(49_999_978);
  expect(rowAfterKey('ArrowDown', null, 70.5, HUGE)).toBe(71);
  expect(rowAfterKey('Home', 70, 70, HUGE)).toBe(0);
  expect(rowAfterKey('End', null, 0, { total: 0, fit: 20 })).toBeNull();
});

test('a drag across the rows fetches only where it began and where it came to rest', async () => {
  const offsets = [];
  const rows = new RowWindow(async (offset, limit) => {
    offsets.push(offset);
    return { total: HUGE.total, rows: Array.from({ length: limit }, (_, at) => offset + at) };
  }, 60);
  for (let first = 0; first <= 90_000_000; first += 1_000_000) rows.show(first, 25);
  await expect.poll(() => rowAt(rows.store.getState(), 90_000_024)).toBe(90_000_024);
  rows.show(90_000_010, 25);
  expect(offsets).toEqual([0, 89_999_940]);
});
