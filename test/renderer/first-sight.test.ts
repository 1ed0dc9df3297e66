import { expect, test } from 'vitest';
import { surveyOf } from '../../core/fields/survey';
import { pickColumns, pickFacets } from '../../renderer/state/first-sight';

function picks(fieldsOf) {
  const rows = Array.from({ length: 600 }, (_, id) => ({
    id,
    raw: '',
    fields: { time: id, ...fieldsOf(id) },
  }));
  const fields = Object.keys(rows[0].fields);
  const survey = surveyOf(rows, rows.length);
  return { facets: pickFacets(survey, fields), columns: pickColumns(survey, fields, rows) };
}

const noise = (n) => ({
  message: 'done',
  schema: 3,
  trace: `t${n}`,
  orderId: 1000 + n,
  user_id: n % 200,
  pid: n % 3,
  ...(n % 50 === 0 && { rare: `r${n % 100}` }),
});

test('ids, constants and rare fields are passed over', () => {
  expect(picks((n) => ({ ...noise(n), size: n * 1.5, shop: `s${n % 4}` }))).toEqual({
    facets: ['shop', 'size'],
    columns: ['shop', 'size'],
  });
});

test('a logger keeps its place, however many and long its names', () => {
  const logger = (n) => `org.example.shop.orders.internal.Handler${n % 90}`;
  expect(picks((n) => ({ ...noise(n), shop: `s${n % 4}`, logger: logger(n) }))).toEqual({
    facets: ['logger', 'shop'],
    columns: ['logger'],
  });
});

test('a field that stands in the message gets no column', () => {
  const shop = (n) => `s${n % 4}`;
  expect(
    picks((n) => ({ ...noise(n), message: `sold shop=${shop(n)}`, shop: shop(n), other: n % 2 > 0 })).columns,
  ).toEqual(['other']);
});

test('a log with few fields of its own is left to their names', () => {
  expect(picks((n) => ({ message: 'done', shop: `s${n % 4}` }))).toEqual({ facets: [], columns: [] });
});
