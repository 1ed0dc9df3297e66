import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { csvLine } from '../../../core/text/csv';
import { read, repeat, TEN } from '../read';

describe('tables', () => {
  it.each([
    ['commas', ['time,status,duration', `${TEN},500,1234.5`]],
    ['tabs', ['Timestamp\tStatus Code\tLatency (ms)', `${TEN}\t500\t1,234.5`]],
    ['semicolons and decimal commas', ['time;status;duration', `${TEN};500;1.234,5`]],
    [
      'serial dates, spaced thousands and 500.0',
      ['time;status;duration;', '46082,41666666666;500.0;1 234,5;'],
    ],
    ['a sep= line', ['sep=|', 'time|status|duration', `${TEN}|500|1234.5`]],
    ['quotes and spaces', ['"time", "status", "duration"', `"${TEN}", "500", "1234.5"`]],
    ['a date column and a time column', ['date,time,status,duration_s', '03/01/2026,10:00:00 AM,500,1.2345']],
    [
      'empty rows and a repeated header',
      ['time,status,duration', ',,', 'time,status,duration', `${TEN},500,1234.5`],
    ],
  ])('reads %s', async (_, lines) => {
    expect(await read(lines)).toMatchObject({
      name: 'csv',
      rows: [{ time: TEN, status: 500, duration: 1234.5, parse: 'ok' }],
    });
  });

  it('finds the header below a title, which stays in view as unparsed', async () => {
    const { rows } = await read(['Orders, March,', '', 'time,cart,cart', `${TEN},17,18`]);
    expect(rows).toMatchObject([{ parse: 'unparsed' }, { time: TEN, cart: 17, cart_3: 18 }]);
  });

  it('repairs a short or long row that has a time, and leaves others unparsed', async () => {
    const { rows } = await read(['time,status,path', `${TEN},200`, `${TEN},200,/a,b`, 'total,2']);
    expect(rows).toMatchObject([
      { parse: 'repaired' },
      { parse: 'repaired', column4: 'b' },
      { parse: 'unparsed' },
    ]);
  });

  it('does not count a row of totals as an entry', async () => {
    const { rows } = await read(['time;bytes', ...repeat(2, `${TEN};1.200`), 'Total;2.400']);
    expect(rows).toMatchObject([{ bytes: 1200 }, { bytes: 1200 }, { parse: 'unparsed' }]);
  });

  it('does not let an unclosed quote swallow the rows below', async () => {
    const { rows } = await read(['time,message', `${TEN},"cut`, ...repeat(3, `${TEN},5" disk`)]);
    expect(rows).toMatchObject([
      { parse: 'repaired' },
      ...repeat(3, () => ({ message: '5" disk', parse: 'ok' })),
    ]);
  });

  it('takes the first line for the header when it is told to', async () => {
    expect((await read(['a b, c', 'x, y'], { format: 'csv' })).rows).toMatchObject([{ 'a b': 'x', c: 'y' }]);
  });
});

describe("Sluice's own exports", () => {
  const columns = [
    'time',
    'path',
    'route',
    'status',
    'duration',
    'message',
    'error',
    'parse',
    'file',
    'line',
    'hostname',
  ];
  const records = [
    [TEN, '/a/7', '/a/:id', 0, 0.25, '=1+1', true, 'repaired', 'a.log', 4, 'web1'],
    [null, null, null, null, null, 'noise', false, 'unparsed', 'a.log', 5, null],
  ];

  it.each([
    ['CSV', [columns, ...records].map(csvLine).join('')],
    [
      'JSONL',
      records.map((values) =>
        JSON.stringify(Object.fromEntries(values.map((value, at) => [columns[at], value]))),
      ),
    ],
  ])('open again from %s', async (_, text) => {
    const { rows, warnings } = await read(text);
    expect(warnings).toEqual([]);
    expect(rows).toMatchObject([
      {
        time: TEN,
        status: 0,
        duration: 0.25,
        message: '=1+1',
        error: true,
        parse: 'repaired',
        host: null,
        hostname: 'web1',
        _file: 'a.log',
      },
      { parse: 'unparsed' },
    ]);
    expect(rows[0]).not.toHaveProperty('_route');
  });

  it('give back any message', async () => {
    const message = fc
      .string({ unit: fc.constantFrom(...'a ,;\t"\n=\'-'), minLength: 2 })
      .filter((text) => !/\n[ \t]+\n/.test(text));
    await fc.assert(
      fc.asyncProperty(fc.array(message, { minLength: 1 }), async (messages) => {
        const text = [['time', 'message', 'parse'], ...messages.map((text) => [TEN, text, 'ok'])]
          .map(csvLine)
          .join('');
        expect((await read(text)).rows.map((row) => row.message)).toEqual(messages);
      }),
      { seed: 1, numRuns: 200 },
    );
  });
});
