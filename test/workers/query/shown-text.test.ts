import fc from 'fast-check';
import { expect, it } from 'vitest';
import { foldCase } from '../../../core/filter/letter-case';
import { scratchFolder, withLog } from '../../support/engine';

const scratch = scratchFolder();
const RUNS = Math.max(1, Number(process.env.RUNS ?? 1));

const TIME = '2026-03-01T10:00:00Z';
const hex = (code: number, digits: number) => code.toString(16).padStart(digits, '0').toUpperCase();
const bytewise = (sign: string, pattern: RegExp) => (text: string) =>
  text.replace(pattern, (each) => [...Buffer.from(each)].map((byte) => sign + hex(byte, 2)).join(''));
const escaping = (pattern: RegExp) => (json: string) =>
  json.replace(pattern, (each) => `\\u${hex(each.charCodeAt(0), 4)}`);
const asciiJson = (value) => escaping(/[^ -~]|[kw+']/g)(JSON.stringify(value)).replaceAll('/', '\\/');
const docker = (line: string) => JSON.stringify({ log: `${line}\n`, stream: 'stdout', time: TIME });
const access = (agent: string) =>
  `192.0.2.1 - - [01/Mar/2026:10:00:00 +0000] "GET / HTTP/1.1" 200 5 "-" "${agent}"`;

/** Each writes a text as its format does. */
const WRITERS: Record<string, { head?: string; line: (text: string) => string }> = {
  json: { line: (text) => JSON.stringify({ time: TIME, msg: text }) },
  'ascii-json': { line: (text) => asciiJson({ time: TIME, msg: 'x', note: text }) },
  'nested-json': { line: (text) => docker(asciiJson({ time: TIME, level: 'info', msg: text })) },
  'coloured-json': { line: (text) => docker(`${TIME} INFO ${text.replace(/[ai ]/g, '\x1b[31m$&\x1b[0m')}`) },
  logfmt: { line: (text) => `time=${TIME} level=info msg=${JSON.stringify(text)}` },
  csv: { head: 'time,level,message', line: (text) => `${TIME},info,"${text.replaceAll('"', '""')}"` },
  nginx: { line: (text) => access(bytewise('\\x', /[^ -~]|["\\]/gu)(text)) },
  apache: { line: (text) => access(bytewise('\\x', /[^ -~]/gu)(text.replace(/["\\]/g, '\\$&'))) },
  syslog: { line: (text) => `<14>1 ${TIME} web app 1 - [a@1 note="${text.replace(/["\\\]]/g, '\\$&')}"] x` },
  iis: {
    head: '#Fields: date time cs-uri-stem cs(User-Agent) sc-status',
    line: (text) => `2026-03-01 10:00:00 / ${text.replaceAll(' ', '+')} 200`,
  },
  cloudfront: {
    head: '#Version: 1.0\n#Fields: date time x-edge-location cs-uri-stem cs(User-Agent) sc-status',
    line: (text) => `2026-03-01\t10:00:00\tOSL50\t/\t${bytewise('%', /[^a-jA-Z]/gu)(text)}\t200`,
  },
  haproxy: {
    line: (text) =>
      `Mar  1 10:00:00 lb haproxy[1]: 192.0.2.1:5 [01/Mar/2026:10:00:00.000] in app/a 1/0/1/2/4 200 5 - - ---- 1/1/0/0/0 0/0 {${bytewise('#', /[^ -~]|["#]/gu)(text)}} "GET / HTTP/1.1"`,
  },
};

/** These are no text of the log, in any spelling. */
const WORKED_OUT = ['file', 'level', 'parse', 'browser', 'os', 'facility', 'severity'];

const logOf = ({ head, line }: (typeof WRITERS)[string], texts: string[]) =>
  `${[head ?? [], texts.map(line)].flat().join('\n')}\n`;

it.each(Object.keys(WRITERS))('finds what %s escapes', async (name) => {
  const path = scratch.write(
    `${name}.log`,
    logOf(WRITERS[name], ['x', 'a "Kiwi" in C:\\Straße [ΟΔΟΣ/2] z', 'y']),
  );
  await withLog(path, async ({ rows, filter }) => {
    const count = async (text: string) => (await rows({ filter: filter(text) })).length;
    for (const text of ['kiwi', `'a "kiwi" in'`, 'c:\\STRASSE', '"e [οδος/2]"', 'οδοσ OR nowhere'])
      expect([text, await count(text), await count(`-(${text})`)]).toEqual([text, 1, 2]);
    expect(await count(`'a kiwi'`)).toBe(0);
  });
});

it('looks into a list, which is kept as its JSON', async () => {
  const path = scratch.write('list.log', `${asciiJson({ time: TIME, msg: 'x', tags: ['café', 'a/b'] })}\n`);
  await withLog(path, async ({ rows, filter }) => {
    expect(await rows({ filter: filter('CAFÉ a/b') })).toHaveLength(1);
  });
});

it('does not undo what the reader leaves as it is', async () => {
  const lines = [`${TIME} INFO caf\\u00e9 a+b a%20b`, access('a+b a%20b')];
  const paths = lines.map((line, at) => scratch.write(`left-${at}.log`, `${line}\n`));
  await withLog(paths, async ({ rows, filter }) => {
    expect(await rows({ filter: filter('café OR "a b"') })).toEqual([]);
    expect(await rows({ filter: filter('a+b a%20b') })).toHaveLength(2);
  });
});

it('folds letter case in values and globs', async () => {
  const path = scratch.write('values.log', logOf(WRITERS.json, ['Straße', 'ΟΔΟΣΤΡΩΜΑ', 'İzmir']));
  await withLog(path, async ({ rows, filter }) => {
    const lines = async (text: string) =>
      (await rows({ filter: filter(text) })).map(({ fields }) => fields.line);
    expect(await lines('msg:STRASSE,izmir')).toEqual([1, 3]);
    expect(await lines('msg:stra?e,οδος*,?zmir')).toEqual([1, 2, 3]);
    expect(await lines('-msg:*SS*')).toEqual([2, 3]);
    expect(await lines('msg=STRASSE')).toEqual([]);
  });
});

it('keeps just the rows that have the text as written or as shown', async () => {
  const unit = fc.constantFrom(...'akKwis  "\\/+%#\']éßİ日😀', 'ss', '41', 'u00e9', 'x22', 'n');
  for (let seed = 1; seed <= RUNS; seed++) {
    const texts = fc.sample(fc.string({ unit, minLength: 2, maxLength: 9 }), { seed, numRuns: 60 });
    for (const [name, writer] of Object.entries(WRITERS))
      scratch.write(
        `${seed}/${name}.log`,
        logOf(
          writer,
          texts.map((text) => `q${text}q`),
        ),
      );
    await withLog(scratch.path(String(seed)), async ({ engine, id, rows }) => {
      const all = (await rows()).map(({ raw, fields }) => ({
        place: `${fields.file} ${fields.line}`,
        texts: [raw, ...Object.keys(fields).map((name) => WORKED_OUT.includes(name) || fields[name])]
          .filter((value) => typeof value === 'string')
          .map(foldCase),
      }));
      const pieces = fc
        .tuple(fc.constantFrom(...texts), fc.nat(6), fc.integer({ min: 1, max: 6 }))
        .map(([text, from, length]) => [...`q${text}q`].slice(from, from + length).join(''));
      const agrees = async (text: string) => {
        const query = { filter: { kind: 'contains', text }, by: ['file', 'line'], measures: [], zone: 'UTC' };
        const { groups } = await engine.group(id, query);
        const expected = all.filter((row) => row.texts.some((each) => each.includes(foldCase(text))));
        expect(groups.map(({ key }) => key.join(' ')).sort()).toEqual(
          expected.map(({ place }) => place).sort(),
        );
      };
      await fc.assert(fc.asyncProperty(pieces, agrees), { seed, numRuns: 150 });
    });
  }
});
