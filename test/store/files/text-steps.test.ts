import { describe, expect, it } from 'vitest';
import { decodeLine } from '../../../store/files/decode';
import { textKindOf } from '../../../store/files/sniff';
import { TextSteps } from '../../../store/files/text-steps';
import { seeded } from '../../support/logs';

async function convert(bytes: Buffer, size: number, live = false) {
  const kind = textKindOf('log', bytes.subarray(0, 8192), undefined);
  const steps = await TextSteps.create({ ...kind, lists: null, live });
  const parts = [];
  for (let at = 0; at < bytes.length; at += size) parts.push(steps.write(bytes.subarray(at, at + size)));
  const all = Buffer.concat(live ? parts : [...parts, steps.end()]);
  return { text: decodeLine(all, 0, all.length, true), problem: steps.lists.problem('log') };
}

/** The result, which must be the same at every size of chunk. */
async function converted(input: string | Buffer) {
  const bytes = Buffer.from(input);
  const whole = await convert(bytes, bytes.length);
  for (const size of bytes.length > 100_000 ? [65_537] : [1, 2, 7, 61])
    expect(await convert(bytes, size)).toEqual(whole);
  return whole;
}

const at = (second: number) => new Date(Date.UTC(2026, 2, 1, 10, 0, second)).toISOString();
const entry = (n: number) => ({ time: at(n), text: `order "${n}" é ],{`, tags: [{ seen: at(0) }] });
const entries = (...numbers: number[]) => numbers.map(entry);
const json = (value: unknown, indent?: number) => JSON.stringify(value, null, indent);
const jsonLines = (values: unknown[]) => values.map((value) => `${json(value)}\n`).join('');
const parsed = (text: string) =>
  text
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));

async function opened(input: string) {
  const { text, problem } = await converted(input);
  expect(problem).toBeNull();
  return parsed(text);
}

describe('a list of entries', () => {
  it.each([
    ['under a key', json({ Records: entries(1, 2, 3) })],
    [
      'deep down, pretty-printed',
      json({ reply: { data: { items: entries(1, 2, 3) } } }, 2).replaceAll('\n', '\r\n'),
    ],
    ['on one line, after a mark', `\ufeff${json(entries(1, 2, 3))}`],
    [
      'beginning on the line of its bracket',
      `[${entries(1, 2, 3)
        .map((one) => json(one))
        .join(',\n')}]\n`,
    ],
    ['on one line between its brackets', `[\n${entries(1, 2, 3).map((one) => json(one))}\n]`],
    ['a batch a line', jsonLines([{ records: [] }, { records: entries(1, 2) }, { records: entries(3) }])],
    ['a list a line', jsonLines([entries(1), [], entries(2, 3)])],
    ['in documents that touch', json({ events: entries(1) }, 1) + json({ events: entries(2, 3) }, 1)],
    [
      'as objects that touch',
      entries(1, 2, 3)
        .map((one) => json(one))
        .join(''),
    ],
    [
      'in an answer with its own time and status',
      json({ timestamp: at(9), status: 200, took: 5, data: entries(1, 2, 3) }),
    ],
  ])('is opened %s', async (_, text) => expect(await opened(text)).toEqual(entries(1, 2, 3)));

  it.each([
    [
      'entries that hold lists',
      jsonLines([1, 2].map((n) => ({ time: at(n), msg: 'retry', logs: entries(1, 2) }))),
    ],
    ['one entry that holds a list', jsonLines([{ time: at(1), level: 'warn', events: entries(1, 2) }])],
    ['spans with events', jsonLines([1, 2].map((n) => ({ start_time: at(n), events: entries(1, 2) })))],
    ['a configuration', json({ routes: [{ path: '/a', method: 'GET' }], plugins: [], port: 80 }, 2)],
    ['a pretty-printed list', json(entries(1, 2), 2)],
    ['a list with an entry a line', `[\n${json(entry(1))},\n${json(entry(2))}\n]\n`],
    ['pretty-printed entries', `${json(entry(1), 2)}\n${json(entry(2), 2)}\n`],
    ['a dump in a text log', `[${at(1)}] INFO got\n${json(entries(1, 2, 3))}\n`],
  ])('is not seen in %s', async (_, text) => expect(await converted(text)).toEqual({ text, problem: null }));

  it('keeps long numbers, and the keys of the envelope where an entry lacks them', async () => {
    const list = `[{"time":"${at(1)}","id":18446744073709551615},{"time":"${at(2)}","group":"own"}]`;
    const { text } = await converted(
      `{"group":"shop","logEvents":${list},"stream":"web-1","nextToken":"f/1"}`,
    );
    expect(text).toContain('"id":18446744073709551615,');
    expect(parsed(text)).toMatchObject([{ group: 'shop' }, { group: 'own' }]);
  });

  it('is read from OpenTelemetry, with plain attributes', async () => {
    const pair = (key: string, value: object) => ({ key, value });
    const logRecords = [
      {
        observedTimeUnixNano: '1772359200000000001',
        severityNumber: 17,
        body: { stringValue: 'failed' },
        attributes: [
          pair('tries', { intValue: '3' }),
          pair('ids', { arrayValue: { values: [{ boolValue: true }] } }),
        ],
      },
    ];
    const resource = { attributes: [pair('service.name', { stringValue: 'shop' })] };
    const scopeLogs = [{ scope: {} }, { scope: { name: 'db' }, logRecords }];
    expect(await opened(json({ resourceLogs: [{ scopeLogs, resource }] }, 1))).toMatchObject([
      {
        timeUnixNano: '1772359200000000001',
        severityText: 'ERROR',
        body: 'failed',
        tries: 3,
        ids: [true],
        'service.name': 'shop',
        'scope.name': 'db',
      },
    ]);
  });

  it.each([
    [
      'Elasticsearch',
      {
        took: 4,
        aggregations: { buckets: [{ key_as_string: at(0) }] },
        hits: { max_score: 1, hits: [{ _id: 'a', _source: { '@timestamp': at(1) } }] },
      },
      { '@timestamp': at(1), _id: 'a', max_score: 1 },
    ],
    [
      'Loki',
      {
        status: 'success',
        data: { result: [{ stream: { level: 'warn' }, values: [['1772359200000000001', 'slow']] }] },
      },
      { timestamp: '1772359200000000001', message: 'slow', level: 'warn' },
    ],
    [
      'Log Analytics',
      { tables: [{ columns: [{ name: 'TimeGenerated' }, { name: 'Count' }], rows: [[at(1), 7]] }] },
      { TimeGenerated: at(1), Count: 7 },
    ],
    [
      'Logs Insights',
      { results: [[{ field: '@timestamp', value: at(1) }]], status: 'Complete' },
      { '@timestamp': at(1) },
    ],
    [
      'HAR',
      {
        log: { pages: [{ startedDateTime: at(0), pageTimings: {} }], entries: [{ startedDateTime: at(1) }] },
      },
      { startedDateTime: at(1) },
    ],
    ['a list for each host', { web1: [{ time: at(1) }] }, { time: at(1), list: 'web1' }],
  ])('is read from %s', async (_, document, row) => expect(await opened(json(document, 2))).toEqual([row]));

  it('is passed on as it comes when it is large, as is a large entry', async () => {
    const many = [{ ...entry(0), text: 'x'.repeat(1_200_000) }, ...entries(...Array(15_000).keys())];
    const text = json({ owner: 'ann', pages: [{ Records: many }] });
    expect(await opened(text)).toHaveLength(many.length);
    const early = await convert(Buffer.from(text.slice(0, -3)), 65_536, true);
    expect(parsed(early.text).at(-1)).toEqual({ ...entry(14_999), owner: 'ann' });
  });

  it('loses no entry and no text wherever it is cut', async () => {
    const [first, second, third] = [entries(1, 2), entries(3, 4), entries(5)].map((Records) =>
      json({ Records }),
    );
    for (let length = 3; length < second.length; length++) {
      const cut = second.slice(0, length);
      for (const rest of ['', `\n${third}\n${third}\n`]) {
        const { text, problem } = await convert(Buffer.from(`${first}\n${cut}${rest}`), 16);
        for (const whole of entries(1, 2, 3, 4, 5).map((one) => json(one)))
          expect(text.split('\n').includes(whole), cut).toBe(`${first}${cut}${rest}`.includes(whole));
        expect(text, cut).toContain(/\w*$/.exec(cut)?.[0]);
        expect(problem, cut).toMatch(/a list of entries/);
      }
    }
  });

  it('is read on after a damaged entry', async () => {
    const { text, problem } = await converted(json({ Records: entries(1, 2, 3) }).replace('\\"2', '"2'));
    expect(text.trimEnd().split('\n')).toEqual([
      json(entry(1)),
      expect.stringContaining('"2'),
      json(entry(3)),
    ]);
    expect(problem).toMatch(/damaged/);
  });

  it('ends, with every letter kept in order, whatever is done to its punctuation', async () => {
    const { random } = seeded(5);
    const sound = json({ Records: [1, 2, 3, 4].map((n) => ({ time: at(n), Q: [{ Q: 'Q' }] })) }, 1).repeat(2);
    for (let round = 0; round < 300; round++) {
      const pick = (text: string) => Math.floor(random() * text.length);
      let text = round % 2 ? sound : sound.replaceAll('\n', '');
      for (let edits = 0; edits < 2; edits++) {
        const place = pick(text);
        text = text.slice(0, place) + '{}[]",:\n\\'[pick('123456789')] + text.slice(place + (round % 3));
      }
      const result = await convert(Buffer.from(text), 50);
      expect(result.text.split('Q').length, text).toBeGreaterThanOrEqual(text.split('Q').length);
    }
  });
});

describe('text that changes its encoding', () => {
  const ascii = 'the order was saved, at last\r\n';
  const wide = `上海の注文 Њ 😀\r\n${ascii}Привет, мир\r\n`;
  const little = (text: string) => Buffer.from(text, 'utf16le');
  const parts: [string, Buffer][] = [
    [wide, little(`\ufeff${wide}`)],
    [wide, little(`\ufeff${wide}`).swap16()],
    [ascii + wide, little(ascii + wide)],
    ['ok\n上海 é\n', Buffer.from('ok\n上海 é\n')],
    [`café closed\r\n${ascii}`, Buffer.from(`café closed\r\n${ascii}`, 'latin1')],
    [ascii.repeat(11), Buffer.from(ascii.repeat(11))],
  ];

  it('is read in any order of encodings, at any size of chunk', async () => {
    for (const first of [parts[0], parts[1], parts[5]]) {
      for (const second of parts) {
        for (const third of [parts[0], parts[3], parts[5]]) {
          const all = [first, second, third];
          const { text } = await converted(Buffer.concat(all.map(([, bytes]) => bytes)));
          expect(text).toBe(all.map(([expected]) => expected).join(''));
        }
      }
    }
  });

  it('begins a line where the other writer had not ended its own', async () => {
    const open = ascii.trimEnd();
    const bytes = Buffer.concat([Buffer.from(open), little(`\ufeff${open}`), Buffer.from(ascii.repeat(3))]);
    expect((await converted(bytes)).text).toBe(`${open}\n${open}\n${ascii.repeat(3)}`);
  });

  it('leaves stray NULs and padding as they are', async () => {
    const text = `${ascii}a\0b and c\0\n${'\0'.repeat(33)}${ascii}`;
    expect((await converted(text)).text).toBe(text);
  });

  it('is decoded line by line where it was not expected', () => {
    for (const before of ['', '\0']) {
      const bytes = Buffer.concat([Buffer.from(before), little('Привет, мир\r')]);
      expect(decodeLine(bytes, 0, bytes.length, true)).toBe('Привет, мир\r');
    }
  });
});
