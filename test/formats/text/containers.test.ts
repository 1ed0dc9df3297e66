import { describe, expect, it } from 'vitest';
import { read, TEN } from '../read';

const TIME = '2026-03-01T10:00:00.000000001Z';
const ACCESS = '192.0.2.1 - - [01/Mar/2026:10:00:00 +0000] "GET /a HTTP/1.1" 404 5 "-" "Demo"';

const docker = (text, stream = 'stdout', end = '\n') =>
  JSON.stringify({ log: text + end, stream, time: TIME });
const cri = (text, stream = 'stdout', end = '\n') => `${TIME} ${stream} ${end ? 'F' : 'P'} ${text}`;
const compose = (text, name = 'web') => `${name}-1  | ${TIME} ${text}`;

describe.each(Object.entries({ docker, cri, compose }))('%s', (name, wrap) => {
  it('reads each of the formats inside, and other text as a message', async () => {
    const lines = [
      'starting',
      ACCESS,
      '2026/03/01 10:00:00 [error] 7#7: *1 open() failed, client: 192.0.2.2, server: shop',
      '\x1b[32m{"level":40,"msg":"low"}',
    ];
    expect(await read(lines.map((line) => wrap(line)))).toMatchObject({
      name,
      rows: [
        { time: TEN, message: 'starting' },
        { status: 404 },
        { level: 'error', client: '192.0.2.2' },
        { time: TEN, level: 'warn' },
      ],
    });
  });

  it('joins a stack trace, but not a line from another source', async () => {
    const lines = ['2026-03-01 10:00:00 ERROR failed', 'IOException', '', '\tat Store.save'].map((line) =>
      wrap(line),
    );
    const { rows } = await read([...lines, wrap('other', 'stderr')]);
    expect(rows).toMatchObject([{ message: 'failed\nIOException\n\n\tat Store.save' }, { message: 'other' }]);
  });

  it('joins a stack trace below text of no format', async () => {
    const { rows } = await read(
      ['Error: closed', '    at save (store.js:40)', 'retrying'].map((line) => wrap(line)),
    );
    expect(rows).toMatchObject([
      { message: 'Error: closed\n    at save (store.js:40)' },
      { message: 'retrying' },
    ]);
  });

  it("prefers the runtime's time to a local time without a zone", async () => {
    expect((await read(wrap('2026-03-01 15:30:00 INFO saved'))).rows).toMatchObject([
      { time: TEN, message: 'saved' },
    ]);
  });
});

it.each(Object.entries({ docker, cri }))(
  '%s joins the pieces of a long line, and repairs one without an end',
  async (_, wrap) => {
    const piece = (text) => wrap(text, 'stdout', '');
    const { rows } = await read([piece('{"msg":"one '), piece('two '), wrap('three"}'), piece('cut')]);
    expect(rows).toMatchObject([
      { message: 'one two three', stream: 'stdout', parse: 'ok' },
      { message: 'cut', parse: 'repaired' },
    ]);
  },
);

it('does not join lines whose ends a shipper has taken off', async () => {
  const { rows } = await read(['one', 'two'].map((text) => docker(text, 'stdout', '')));
  expect(rows).toMatchObject([{ message: 'one', parse: 'ok' }, { message: 'two' }]);
});
