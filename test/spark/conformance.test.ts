// Each question is put to the local engine and to Spark, and the answers must be equal to the last digit.
import { rmSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { MEASURES } from '../../core/api/queries';
import { readyQueries } from '../../core/sql/ready-queries';
import { scratchFolder } from '../support/engine';
import { makeLog } from '../support/logs';
import { AS_IF_LARGE, inBothEngines, sqlAnswer, sqlRows } from './both-engines';
import { hostileLog, TEXTS } from './hostile-log';
import { filterTexts, forEach, forSamples, groupQueries, orderedQueries, ZONES } from './random-queries';

const scratch = scratchFolder();

/** Every 70th line is spoilt, beginning with the given one. */
const spoilt = (kind: string, seed: number, first: number) =>
  String(makeLog(kind, { seed, entries: 260 }))
    .split('\n')
    .map((line, at) => (at % 70 === first && line[0] !== '#' ? `spoilt line ${at}` : line))
    .join('\n');

const keptBy = (log, text: string) =>
  log.alike(async ({ engine, id }) => {
    const query = { filter: log.filter(text), by: ['file', 'line', 'parse'], measures: [], zone: 'UTC' };
    return (await engine.group(id, query)).groups.map(({ key }) => key.join(' '));
  }, text);

async function checkOrder(log, query) {
  const { total } = await log.same('rows', { ...query, offset: 0, limit: 12 });
  const middle = total >> 1;
  await log.same('rows', { ...query, offset: middle, limit: 50 });
  await log.same('rows', { ...query, offset: Math.max(0, total - 9), limit: 12 });
  await log.same('errorMarks', { ...query, slices: 37 });
  const sought = { kind: 'field', field: 'error', tests: [{ is: 'exactly', value: true }] };
  const direction = total % 2 ? 'next' : 'previous';
  await log.same('find', { ...query, sought, position: total % 3 ? middle : total, direction, slices: 37 });
  return middle;
}

/** What must hold for any log. `effort` is how many random questions it gets. */
function conforms(log, effort: number) {
  it('has the same figures and charts', async () => {
    await log.alike(({ status: { rows, fields, from, to, zone, unparsed } }) => ({
      rows,
      fields,
      from,
      to,
      zone,
      unparsed,
    }));
    await forEach(['', 'is:error OR is:unparsed', 'status:42'].slice(0, effort + 1), async (text) => {
      const filter = log.filter(text);
      await log.same('summary', { filter });
      await log.same('histogram', { filter });
      await log.same('timeline', { filter, buckets: 60, zone: 'Asia/Kathmandu' });
    });
  });

  it('keeps the same rows for random filters', async () => {
    let telling = 0;
    await forSamples(filterTexts(log), 8 * effort, async (text) => {
      const { length } = await keptBy(log, text);
      if (length > 0 && length < log.rows.length) telling++;
    });
    expect(telling).toBeGreaterThan(2 * effort);
  });

  it('has the same groups for random groupings', () =>
    forSamples(groupQueries(log), 4 * effort, (query) => log.same('group', query)));

  it('has the same pages and error marks in random orders', () =>
    forSamples(orderedQueries(log), effort, (query) => checkOrder(log, query)));

  it('exports the same bytes', () =>
    forEach(
      [
        { as: 'csv' },
        {
          as: 'jsonl',
          filter: log.filter('is:error'),
          sort: { field: 'client' },
          columns: ['TIME', 'os', 'bot', 'c-ip'],
        },
        { as: 'csv', groups: { by: ['minute', 'status'], zone: 'Europe/Paris' } },
      ],
      log.sameExport,
    ));
}

describe('several W3C files, asked as if they were large', () => {
  const paths = () => [1, 2].map((seed) => scratch.write(`w3c/u_ex${seed}.log`, spoilt('w3c', seed, 2)));
  const log = inBothEngines(paths, AS_IF_LARGE);
  conforms(log, 1);

  it('finds the same places in the merged files', async () => {
    const query = { filter: log.filter('-status:304') };
    const position = await checkOrder(log, query);
    const { time } = log.rows[300].fields;
    const targets = [
      ...[
        { time },
        { time: time * 2 },
        { line: 1 },
        { line: 150, file: log.status.files[1].path },
        { line: 1, file: 'none' },
      ],
      ...[
        { error: 'next', position },
        { error: 'previous', position },
        { error: 'next', position: -1 },
      ],
    ];
    await forEach(targets, (target) => log.same('locate', { ...query, target }));
    await log.alike(async ({ engine, id }) => {
      const [row] = (await engine.rows(id, { offset: 400, limit: 1 })).rows;
      const hidden = { filter: log.filter(`-line:${row.fields.line}`) };
      return Promise.all(
        [query, hidden].map((each) => engine.locate(id, { ...each, target: { id: row.id } })),
      );
    });
  });

  it('finds an agent by the spaces that IIS writes as plus signs', async () => {
    expect(await keptBy(log, '"x11; linux"')).not.toEqual([]);
  });

  it('pages through groups, with their details', async () => {
    const { from, to } = log.status;
    const query = { by: ['query'], zone: 'UTC', sort: 'avg', limit: 10, sparkline: { from, to, buckets: 9 } };
    const { total } = await log.same('group', query);
    await forEach([total >> 1, total - 5], (offset) => log.same('group', { ...query, offset }));
  });

  it('gives the same figures for the ready queries', async () => {
    for (const name of Object.keys(readyQueries('spark'))) {
      await log.alike(async (side) => {
        const query = { zone: 'America/St_Johns', filter: log.filter('-method:PUT') };
        const { result } = await sqlAnswer(side, readyQueries(side.status.dialect)[name].text, query);
        return log.exported(side, { as: 'jsonl', sqlResult: result.id });
      }, name);
    }
  });
});

describe('a combined log', () => {
  const path = scratch.path('access.log');
  const log = inBothEngines(() => [
    scratch.write('access.log', `${spoilt('combined', 4, 30).trimEnd()}\n`.replace(/\r?\n/g, '\r\n')),
  ]);
  conforms(log, 2);

  it('exports the original lines', () =>
    log.sameExport({ as: 'raw', sort: { field: 'bytes', descending: true } }));

  it('does not read the file again for another filter', async () => {
    const query = { filter: log.filter('firefox -method:POST'), offset: 0, limit: 20 };
    const { rows } = await log.alike(async ({ engine, id }) => {
      if (engine === log.cluster.engine) rmSync(path);
      return { rows: (await engine.rows(id, query)).rows.map(({ fields }) => [fields.line, fields.path]) };
    });
    expect(rows).toHaveLength(20);
    expect(await sqlRows(log.cluster, 'SELECT count(*) FROM logs', { zone: 'Asia/Tokyo' })).toEqual([
      [log.rows.length],
    ]);
  });
});

describe('JSON lines with escapes in a list', () => {
  const line = (tag: string) => `{"time":"2026-03-01T10:00:00Z","msg":"x","tags":["${tag}"]}\n`;
  const log = inBothEngines(() => [scratch.write('list.log', line('caf\\u00e9') + line('cafe'))]);

  it('finds text as it is meant', async () => expect(await keptBy(log, 'CAFÉ')).toHaveLength(1));
});

describe('JSON lines with hostile text', () => {
  const log = inBothEngines(() => [scratch.write("it's $odd.log", hostileLog())]);
  conforms(log, 3);

  const agreeOn = (texts: string[]) => forEach(texts, (text) => keptBy(log, text));

  it('takes any text for itself', async () => {
    const quoted = TEXTS.map((text) => `"${text.replace(/["\\]/g, '\\$&')}"`);
    const halves = [0, 1].map((half) => quoted.filter((_, at) => at % 2 === half));
    await agreeOn(
      halves.flatMap((half) => [`msg=${half}`, `"we\`ird \${x} 'name'":${half}`, half.join(' OR ')]),
    );
    await agreeOn(['msg>"\uff00"', 'msg:"?? *"', 'msg:"? grin"', 'msg:a\\*b\\?', `msg:${'*a'.repeat(20)}*b`]);
  });

  it('finds text as it is shown, in any letter case', () =>
    forEach(
      [
        `'say "hi"'`,
        'GRÖSSE -größer',
        'οδοσ',
        'ISTANBUL',
        'msg:ıstanbul',
        'msg:gr*SSE',
        'msg:grö?e',
        '"tab\\u{9}and"',
      ],
      async (text) => expect(await keptBy(log, text), text).not.toEqual([]),
    ));

  it('reads networks alike', () =>
    agreeOn(
      ['10.0.0.0/9', '0.0.0.0/0', '10.1.2.3/32', '2001:db8::/33', '::ffff:0:0/96', 'fe80::/10', '::0/0'].map(
        (network) => `peer:${network}`,
      ),
    ));

  it('compares a column of mixed kinds alike', () =>
    agreeOn(
      ['>1', '<=0', ':1.50', '=7', '>9007199254740993', '<=-9007199254740993', '>=s', ':TRUE', '~e'].map(
        (test) => `-mixed${test}`,
      ),
    ));

  it('reads regular expressions as JavaScript does', () =>
    agreeOn([
      ...[
        'lines$',
        String.raw`a\sb|\bΟ|e\b`,
        'größe|^kelvin|^istanbul',
        '(?-i)^[^a-z]',
        'οδοσ',
        String.raw`[[]x]{2|\0|[]`,
      ].map((source) => `msg~"${source}"`),
      ...[String.raw`(?<a>[a-z])\k<a>(?<!aa)`, String.raw`^[\u0080-\uffff]+ g|^(?:.|\n)+long $`].map(
        (source) => `msg~"${source}"`,
      ),
      String.raw`time~"26T0[01]:.*\.0\d\dZ"`,
      String.raw`duration~"^(0|8|0\.0*1|\d{8}\.9)$"`,
    ]));

  it('begins hours and days alike as the clocks go back', () =>
    forEach(ZONES.slice(1), (zone) =>
      log.same('group', { by: ['day', 'hour'], zone, measures: [], sort: 'key' }),
    ));

  it('ranks groups alike by every measure', () =>
    forEach([...MEASURES, 'errorRate'], (sort) => log.same('group', { by: ['mixed'], zone: 'UTC', sort })));

  it('zooms to milliseconds', () => {
    const { from } = log.status;
    return log.same('timeline', { buckets: 50, zone: 'UTC', range: { from: from - 40, to: from + 300 } });
  });

  it('cuts a long row in a page, and gives it whole alone', async () => {
    const { raw } = await log.alike(async ({ engine, id }) => {
      const [row] = (await engine.rows(id, { offset: 200, limit: 1 })).rows;
      return { ...(await engine.row(id, row.id)), id: undefined, short: { ...row, id: undefined } };
    });
    expect(raw.length).toBeGreaterThan(20_000);
  });

  it('has the same SQL tables', () =>
    log.alike(async (side) => {
      const { result } = await sqlAnswer(side, 'SELECT * FROM logs ORDER BY line', {
        filter: log.filter('-level:info'),
      });
      const alike = { VARCHAR: 'STRING', INTEGER: 'INT', 'TIMESTAMP WITH TIME ZONE': 'TIMESTAMP' };
      const columns = result.columns.map((column) => ({
        ...column,
        type: alike[column.type] ?? column.type,
      }));
      return { columns, ...(await log.exported(side, { as: 'csv', sqlResult: result.id })) };
    }));
});
