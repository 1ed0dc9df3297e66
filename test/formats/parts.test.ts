import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { frameRows } from '../../formats/entries';
import { labelParts } from '../../formats/parts/label';
import { FORMATS } from '../../formats/registry';
import { relabel } from '../../renderer/text/relabel';
import { environment, read } from './read';

/** Reads and labels some lines, as a preview does. */
async function preview(lines, options = {}) {
  const { reader, rows, durationUnit, settings, name } = await read(lines, options);
  const patterns = name.startsWith('format-file')
    ? settings.pattern?.map((each) => each.match ?? each)
    : undefined;
  const labelled = [];
  let above;
  for (const { text, from, orphan } of frameRows(reader, lines)) {
    above ??= lines.slice(0, from);
    const where = { clock: environment, unit: durationUnit, above, patterns };
    labelled.push({ line: from + 1, ...labelParts(text, orphan ? null : reader.parse(text), where) });
  }
  return {
    read: rows,
    lines: labelled,
    file: {},
    fields: [],
    rows: rows.map(({ message }) => ({ raw: message ?? '' })),
  };
}

const textOf = ({ text }, { from, to }) => text.slice(from, to);

async function labelsOf(...lines) {
  const [line] = (await preview(lines)).lines;
  const named = line.parts.filter(({ name }) => name && (name !== 'message' || line.layout !== 'text'));
  return Object.fromEntries(
    named.map((part) => [part.name, [part.key, textOf(line, part)].filter(Boolean).join('=')]),
  );
}

function expectInOrder({ text, parts }) {
  const edges = [0, ...parts.flatMap(({ from, to }) => [from, to]), text.length];
  expect(edges, text).toEqual([...edges].sort((a, b) => a - b));
}

describe('the parts of a line', () => {
  it('are found by value, and equal values by order', async () => {
    const line =
      '192.0.2.1 - - [01/Mar/2026:10:00:00 +0100] "GET /a?b=200 HTTP/1.1" 200 200 "http://x.example/a" "Demo 1"';
    const [{ parts }] = (await preview([line])).lines;
    expect(parts.flatMap(({ name }) => name ?? [])).toEqual(
      'client time method path query protocol status bytes referrer agent'.split(' '),
    );
  });

  it('are found by key in a record', async () => {
    expect(
      await labelsOf('{"size":404,"res":{"statusCode":404},"ts":1772359200,"msg":"a \\"b\\"","n":1}'),
    ).toMatchObject({
      status: 'res.statusCode=404',
      time: 'ts=1772359200',
      message: 'msg=a \\"b\\"',
      n: 'n=1',
    });
    expect(await labelsOf('lvl=warn msg="too slow" took=1m2s')).toEqual({
      level: 'lvl=warn',
      message: 'msg=too slow',
      duration: 'took=1m2s',
    });
  });

  it('are found under a header', async () => {
    expect(
      await labelsOf('#Fields: date time s-port sc-bytes sc-status', '2026-03-01 10:00:00 200 200 200'),
    ).toEqual({
      time: 'date + time=2026-03-01 10:00:00',
      's-port': 's-port=200',
      bytes: 'sc-bytes=200',
      status: 'sc-status=200',
    });
  });

  it('tell the unit and date order that were taken, and what else they could be', async () => {
    const [{ parts }] = (await preview(['time="03/04/2026 10:00:00" request_time=0.25'])).lines;
    expect(parts).toMatchObject([{ dateOrder: 'mdy' }, { unit: 's', fits: ['user', 'duration'] }]);
  });

  it("are in order in every format's samples, and nearly always include the time", async () => {
    const timeIsFound = [];
    for (const { name, samples } of FORMATS) {
      for (const sample of samples) {
        const { lines, read: rows } = await preview(sample.split('\n'), { format: name });
        lines.forEach(expectInOrder);
        // Some formats write it below an entry's first line.
        if (rows[0].time) timeIsFound.push(lines[0].parts.some((part) => part.name === 'time'));
      }
    }
    expect(timeIsFound.filter(Boolean).length / timeIsFound.length).toBeGreaterThan(0.85);
  });

  it('are in order in any text, and come soon for a long one', async () => {
    const pieces = [
      '"',
      ' ',
      '=',
      ';',
      '[',
      ']',
      '\t',
      'a',
      '200',
      '1.5 s',
      'ERROR',
      '/x?y',
      '2026-03-01 10:00:00 ',
    ];
    const line = fc.array(fc.constantFrom(...pieces), { maxLength: 20 }).map((each) => `${each.join('')}.`);
    await fc.assert(
      fc.asyncProperty(line, async (text) => (await preview([text])).lines.forEach(expectInOrder)),
    );
    const began = performance.now();
    for (const piece of pieces)
      labelParts(`a=${piece.repeat(19_000 / piece.length)}`, null, {
        clock: environment,
        unit: null,
        above: ['a,b'],
      });
    expect(performance.now() - began).toBeLessThan(3000);
  });
});

/** Gives roles to parts of the first line, one after another, and reads all lines by the format that results. */
async function relabelled(lines, roles, base = 'auto') {
  let draft = { version: 2, base };
  let shown = await preview(lines, base === 'auto' ? {} : { format: base });
  for (const [value, role] of Object.entries(roles)) {
    const [line] = shown.lines;
    draft = relabel(
      draft,
      shown,
      line,
      line.parts.find((part) => textOf(line, part) === value.trim()),
      role,
    );
    shown = await preview(lines, { formatText: JSON.stringify(draft) });
  }
  return shown.read;
}

describe('a format made by giving parts roles', () => {
  it('fits cells of any width and number of words', async () => {
    const lines = ['| south side | 7 | 200 | 1.5', '|n| | 503 |20', '| a b c   | 12 | - | 3'];
    expect(await relabelled(lines, { ' 200': 'status', '1.5': 'duration' }, 'plain')).toMatchObject([
      { status: 200, duration: 1.5 },
      { status: 503, duration: 20 },
      { status: null, duration: 3 },
    ]);
  });

  it('finds a value after its word in messages of many shapes, and keeps stack traces', async () => {
    const lines = [
      '2026-03-01 10:00:00,250 INFO  [main] sold 3 hats, waited 15',
      '2026-03-01 10:00:01 ERROR [pool 2] the till 9 jammed',
      '\tat shop.Till.open(Till.java:7)',
      '2026-03-01 10:00:02,000 WARN  [main] waited 900 for 2 coats',
    ];
    expect(await relabelled(lines, { 15: 'duration' })).toMatchObject([
      { level: 'info', thread: 'main', duration: 15, message: 'sold 3 hats, waited 15' },
      { level: 'error', thread: 'pool 2', duration: null, message: expect.stringContaining('Till.java') },
      { time: '2026-03-01T10:00:02.000Z', duration: 900 },
    ]);
  });

  it('keeps the fields that the chosen line left blank, and the values of the part that lost its role', async () => {
    const lines = [
      '192.0.2.1 - - [01/Mar/2026:10:00:00 +0100] "GET /a?b HTTP/1.1" 200 404 "-" "Demo"',
      '192.0.2.2 - ann [01/Mar/2026:10:00:01 -0500] "POST /c" 201 500 "http://x.example/" "Demo (2; 3)"',
    ];
    expect(await relabelled(lines, { 404: 'status' })).toMatchObject([
      { status: 404, column1: 200, path: '/a', query: 'b' },
      {
        status: 500,
        column1: 201,
        path: '/c',
        user: 'ann',
        referrer: 'http://x.example/',
        agent: 'Demo (2; 3)',
      },
    ]);
  });

  it('finds a value that follows another, whatever that is', async () => {
    const lines = [
      '10:00:00 INFO sent /hats 17',
      '10:00:01 INFO idle',
      '10:00:02 INFO again sent /coats 250',
    ];
    const dated = lines.map((line) => `2026-03-01 ${line}`);
    expect(await relabelled(dated, { '/hats': 'path', ' 17': 'bytes' }, 'app')).toMatchObject([
      { path: '/hats', bytes: 17 },
      { path: null, bytes: null },
      { path: '/coats', bytes: 250 },
    ]);
  });

  it('makes a field a column, and a field again, without a pattern', async () => {
    const lines = ['192.0.2.1 - - [01/Mar/2026:10:00:00 +0100] "GET /a HTTP/1.1" 404 7'];
    expect(await relabelled(lines, { 404: 'column' })).toMatchObject([
      { status: null, _status: 404, bytes: 7 },
    ]);
    expect(await relabelled(lines, { ' 404': 'column', '404 ': 'status' })).toMatchObject([{ status: 404 }]);
  });

  it('never hides a timed line of an unseen shape in the entry above', async () => {
    const seen = await preview(['2026-03-01 10:00:00 INFO [main] sold 3']);
    const [line] = seen.lines;
    const formatText = JSON.stringify(
      relabel({ version: 2, base: 'auto' }, seen, line, line.parts.at(-1), 'bytes'),
    );
    const { rows } = await read([line.text, '2026-03-01 10:00:01 crashed'], { formatText });
    expect(rows).toMatchObject([{ bytes: 3 }, { parse: 'unparsed' }]);
  });
});
