import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { code, findingMarkdown } from '../../../core/text/insight-markdown';
import { KINDS, plantedLog, SIZES } from '../../bench/incidents-logs.mjs';
import { appLog } from '../../support/app-log';
import { scratchFolder, withLog } from '../../support/engine';

const { write } = scratchFolder();
const app = write('app.log', appLog());
const planted = (seed, kind?, size = 'six hours') =>
  plantedLog({ seed, kind, strength: 'strong', ...SIZES[size] });
const incidentsIn = (paths, options?) =>
  withLog(paths, ({ engine, id }) => engine.incidents(id, { zone: 'UTC' }), options);
const sluice = (...args) =>
  JSON.parse(execFileSync(process.execPath, ['out/main/cli.js', ...args, '--json'], { encoding: 'utf8' }));

test.each(KINDS)(
  'a planted %s is found, with its cause first and the filter for its entries',
  async (kind) => {
    const { text, from, to, cause } = planted(5, kind);
    await withLog(write('planted.log', text), async ({ engine, id, filter }) => {
      const [incident, ...others] = await engine.incidents(id, { zone: 'UTC' });
      expect(others).toEqual([]);
      expect(Math.max(Math.abs(incident.from - from), Math.abs(incident.to - to))).toBeLessThanOrEqual(
        120_000,
      );
      expect(incident.causes[0]?.value).toBe(cause);
      expect((await engine.summary(id, { filter: filter(incident.filter) })).entries).toBe(incident.entries);
    });
  },
);

test('a daily rhythm, a nightly job, a stray date and a gap between files are no incidents', async () => {
  const [header, ...lines] = planted(3, null, 'four days, sparse').text.trimEnd().split('\n');
  expect(lines.some((line) => line.includes('Backup/1'))).toBe(true);
  const file = (name, some) => write(name, [header, ...some, ''].join('\n'));
  const stray = lines[0].replace(/^\d+/, '1970');
  const paths = [
    file('early.log', [stray, ...lines.slice(0, 30_000)]),
    file('late.log', lines.slice(30_600)),
  ];
  expect(await incidentsIn(paths)).toEqual([]);
});

test('several incidents in a short log do not hide one another', async () => {
  const lines = Array.from({ length: 3 * 3600 }, (_, second) => {
    const isDown = [20, 70, 150].some((minute) => second >= minute * 60 && second < (minute + 8) * 60);
    const level = second % (isDown ? 3 : 211) === 0 ? 'error' : 'info';
    return JSON.stringify({ time: new Date(Date.UTC(2026, 2, 1, 0, 0, second)), level, msg: 'tick' });
  });
  const incidents = await incidentsIn(write('three.jsonl', lines.join('\n')));
  expect(incidents.map(({ from }) => new Date(from).toISOString().slice(11, 16)).sort()).toEqual([
    '00:20',
    '01:10',
    '02:30',
  ]);
});

test('a log with levels alone gives its incident, and one without times gives none', async () => {
  const [incident] = sluice('incidents', app);
  expect(incident).toMatchObject({
    from: '2026-03-01T11:00:00.000Z',
    to: '2026-03-01T11:10:00.000Z',
    kinds: ['errors'],
  });
  expect(incident.causes[0].value).toBe('IllegalStateException: no gateway for <*>');
  expect(await incidentsIn(write('plain.log', 'no time here\n'.repeat(500)))).toEqual([]);
});

test('findings do not depend on the workers, the shards or the kernel', async () => {
  const web = write('web.log', planted(6, 'failing host').text);
  const everything = async ({ engine, id, filter }) => [
    await engine.incidents(id, { zone: 'UTC' }),
    await engine.explain(id, { filter: filter('is:error') }),
    await engine.patterns(id, {}),
    await engine.compare(id, { before: filter('line<3000'), after: filter('line>=3000') }),
  ];
  for (const path of [web, app]) {
    const plain = await withLog(path, everything, { workers: 1, useKernel: false });
    expect(await withLog(path, everything, { workers: 3, shardBytes: 30_000 })).toEqual(plain);
  }
});

test('Explain names a cause once, by its most specific field, and never the field that was filtered', async () => {
  await withLog(write('scraped.log', planted(7, 'scraper').text), async ({ engine, id, filter }) => {
    const explain = async (text) => (await engine.explain(id, { filter: filter(text) })).causes;
    const [client, ...others] = await explain('agent:Fetcher*');
    expect(client).toMatchObject({ field: 'client', inside: 1, outside: 0 });
    expect(others).toEqual([]);
    expect((await explain('is:error')).map(({ field }) => field)).not.toContain('status');
    expect(await explain('s-computername:web2')).toEqual([]);
    expect(await explain('line<4')).toEqual([]);
  });
});

test('Compare names what moved between two ranges, and nothing else', async () => {
  const { text, from, to, cause } = planted(8, 'slow endpoint');
  await withLog(write('slow.log', text), async ({ engine, id, filter }) => {
    const range = (start, end) =>
      filter(`time>=${new Date(start).toISOString()} time<${new Date(end).toISOString()}`);
    const { p95, errorRate } = await engine.compare(id, {
      before: range(2 * from - to, from),
      after: range(from, to),
    });
    expect(p95.map(({ value }) => value)).toEqual([cause]);
    expect(errorRate).toEqual([]);
  });
});

test('log text cannot close the code that holds it in Markdown', () => {
  const hostile = fc
    .array(fc.constantFrom('`', '```', '\n', '\r', ' ', '<b>', '# a'))
    .map((parts) => parts.join(''));
  fc.assert(
    fc.property(hostile, (text) => {
      const [, ticks, inner] = /^(`+)([^`].*)\1$/.exec(code(text));
      expect(inner).not.toContain(ticks);
      const markdown = findingMarkdown({
        title: 'T',
        figures: [],
        log: 'a',
        filter: '',
        lines: [`x${text}`],
      });
      expect(markdown.split(/^(`+)text$/m.exec(markdown)[1])).toHaveLength(3);
    }),
    { seed: 1 },
  );
});
