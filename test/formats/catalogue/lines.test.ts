import { describe, expect, it } from 'vitest';
import { zoneNamed } from '../../../core/time/zone';
import { KNOWN_FORMATS, KNOWN_LINES } from '../../../formats/catalogue';
import { definitionOf } from '../../../formats/catalogue/known-lines';
import { frameRows } from '../../../formats/entries';
import { FORMATS } from '../../../formats/registry';
import { environment, read } from '../read';

describe.each(KNOWN_LINES)('$name', (known) => {
  it('is detected from each sample, and gives its values without a warning', async () => {
    for (const { text, expect: values } of known.samples)
      expect(await read(text)).toMatchObject({
        name: known.name,
        warnings: [],
        rows: [{ ...values, parse: 'ok' }],
      });
  });

  it('is a format file that a user could have written', async () => {
    const formatText = JSON.stringify({ ...definitionOf(known), gate: undefined });
    const text = known.samples.map((sample) => sample.text);
    expect((await read(text, { formatText })).rows).toEqual((await read(text)).rows);
  });

  it("takes no other format's samples", () => {
    const format = KNOWN_FORMATS.find(({ name }) => name === known.name);
    const reader = format.reader(format.learn([]), environment);
    for (const sample of FORMATS.flatMap((other) => (other === format ? [] : other.samples)))
      for (const { text, orphan } of frameRows(reader, sample.split('\n')))
        expect(orphan ? null : reader.parse(text), text).toBeNull();
  });
});

it('leaves out the banner that MySQL writes at each start', async () => {
  const banner = [
    '/usr/sbin/mysqld, Version: 8.0.40 (Source distribution). started with:',
    'Tcp port: 3306  Unix socket: /run/mysqld.sock',
    'Time                 Id Command    Argument',
  ];
  const [{ text, expect: values }] = KNOWN_LINES.find(({ name }) => name === 'mysql-slow').samples;
  expect((await read([...banner, text, ...banner, text])).rows).toMatchObject([values, values]);
});

it('reads a time that is always UTC as such, whatever zone the log is said to have', async () => {
  const [{ text, expect: values }] = KNOWN_LINES.find(({ name }) => name === 'nlb').samples;
  const { rows } = await read(text, {}, { zone: zoneNamed('Asia/Tokyo') });
  expect(rows).toMatchObject([values]);
});

it.each(['rails', 'cmtrace'])(
  'does not let a stray entry of %s take in the requests below it',
  async (name) => {
    const request = '192.0.2.1 - - [01/Mar/2026:10:00:00 +0000] "GET /a HTTP/1.1" 503 5 "-" "Demo"';
    const { text } = KNOWN_LINES.find((known) => known.name === name).samples[2];
    const { rows } = await read([request, request, request, text, '', request]);
    expect(rows.filter(({ status }) => status === 503)).toHaveLength(4);
  },
);
