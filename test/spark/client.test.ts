import { afterAll, beforeAll, expect, test } from 'vitest';
import { connect } from '../../spark/client/connect';
import { StatementError } from '../../spark/client/errors';
import { literal } from '../../spark/sql-text';
import { scratchFolder } from '../support/engine';
import { SPARK } from './relay';

const scratch = scratchFolder();
let session;
beforeAll(async () => void (session = await connect({ address: SPARK })));
afterAll(() => session.close());

const failureOf = (promise) => promise.then(expect.unreachable, (error) => error);

test('every type of value arrives whole', async () => {
  const cases = [
    ['1', 'INT', 1],
    ['-9007199254740991', 'BIGINT', -9007199254740991],
    ['9007199254740993', 'BIGINT', 9007199254740993n],
    ['-0.05', 'DECIMAL', -0.05],
    ['12345678901234567.25', 'DECIMAL', '12345678901234567.25'],
    ['0.1d', 'DOUBLE', 0.1],
    [literal('\ufeffé😀${env:HOME}'), 'STRING', '\ufeffé😀${env:HOME}'],
    ['string(NULL)', 'STRING', null],
    ['true', 'BOOLEAN', true],
    ["timestamp'1969-12-31 23:59:59.9995Z'", 'TIMESTAMP', -1],
    ["date'1970-01-03'", 'DATE', 2 * 86_400_000],
    ['INTERVAL 90 SECONDS', 'INTERVAL', 'PT90S'],
    ["x'01ff'", 'BINARY', new Uint8Array([1, 255])],
    ['array(1L, NULL)', 'ARRAY', [1, null]],
    ["map('a', array(2L))", 'MAP', { a: [2] }],
    ["struct(1L AS n, 'b' AS t)", 'STRUCT', { n: 1, t: 'b' }],
  ];
  const sql = `SELECT ${cases.map(([text]) => `${text} AS v`).join(', ')}`;
  const columns = cases.map(([, type]) => ({ name: 'v', type }));
  expect(await session.query(sql)).toEqual({ columns, rows: [cases.map((each) => each[2])] });
  expect(await session.describe(sql)).toEqual(columns);
  expect(await session.query(`${sql} WHERE false`)).toEqual({ columns, rows: [] });
});

test('uploaded rows, or none, become a view, which describing a command leaves alone', async () => {
  const rows = [
    ['1', null],
    ['', 'é'],
  ];
  await session.upload('my rows', ['a', 'b.c'], rows);
  await session.upload('none', ['a'], []);
  await expect(session.describe('DROP VIEW `my rows`')).rejects.toBeInstanceOf(StatementError);
  expect((await session.query('SELECT a, `b.c` FROM `my rows`')).rows).toEqual(rows);
  expect((await session.query('SELECT a FROM none')).rows).toEqual([]);
});

test('settings hold for the session', async () => {
  await session.configure({ 'spark.sql.session.timeZone': 'Asia/Tokyo' });
  expect((await session.query('SELECT hour(timestamp_millis(0)), 1 / 0')).rows).toEqual([[9, null]]);
});

test("a refused statement has Spark's words, class and position, and no plan or stack", async () => {
  for (const method of ['query', 'describe']) {
    const unknown = await failureOf(session[method]('SELECT\n  nope FROM range(1)'));
    expect(unknown).toMatchObject({
      errorClass: 'UNRESOLVED_COLUMN.WITH_SUGGESTION',
      position: { line: 2, column: 3 },
    });
    expect(unknown.message).toMatch(/^A column.*`nope`.*\[`id`\]\.$/);
  }
  expect(await failureOf(session.query('SELECT 1 FROM range(1) WHERE )'))).toMatchObject({
    message: expect.stringMatching(/^Syntax error at or near '\)'[^\n]*$/),
    position: { line: 1, column: 30 },
  });
  expect(await failureOf(session.query(`SELECT * FROM text.\`${scratch.path('absent')}\``))).toMatchObject({
    errorClass: 'PATH_NOT_FOUND',
    message: `Path does not exist: file:${scratch.path('absent')}.`,
  });
});

test('a job that fails on an executor names the cause', async () => {
  const path = scratch.write('broken.gz', 'This is no gzip.');
  const { message } = await failureOf(session.query(`SELECT * FROM text.\`${path}\``));
  expect(message).toMatch(/^[^\n]*broken\.gz[^\n]*(?:not a gzip file|incorrect header check)$/);
});

test('a value of many megabytes arrives', async () => {
  const { rows } = await session.query("SELECT repeat('x', int(id) + 9000000) FROM range(1)");
  expect(rows[0][0]).toHaveLength(9_000_000);
});

/** Its first two tasks end at once. The rest would hold both executors for minutes. */
const ENDLESS = `SELECT id FROM range(0, 2000000, 1, 4)
  WHERE if(id < 1000000, '', reflect('java.lang.Thread', 'sleep', 1L)) = 'never'`;
const executorsAreFree = async () =>
  expect((await session.query('SELECT id FROM range(0, 2, 1, 2)')).rows).toEqual([[0], [1]]);

test('a job reports its progress, and cancelling frees the executors', async () => {
  const controller = new AbortController();
  const shares = [];
  const report = (share) => shares.push(share) && share >= 0.5 && controller.abort();
  await expect(session.query(ENDLESS, { signal: controller.signal, report })).rejects.toMatchObject({
    code: 'cancelled',
  });
  expect(shares.at(-1)).toBe(0.5);
  await executorsAreFree();
});

test('so does cancelling early, leaving a stream, and closing', async () => {
  // An aggregate's first stage is submitted apart from its query, and outlives an interrupt that comes too soon.
  for (const millis of [0, 10, 20, 40, 80]) {
    const work = { signal: AbortSignal.timeout(millis), report() {} };
    const early = session.query(ENDLESS.replace('SELECT id', `SELECT max(id + ${millis})`), work);
    await expect(early).rejects.toMatchObject({ code: 'cancelled' });
  }

  for await (const { rows } of session.stream(ENDLESS.replace('WHERE', 'WHERE id = 0 OR'))) {
    expect(rows).toEqual([[0]]);
    break;
  }
  await executorsAreFree();

  const other = await connect({ address: SPARK });
  const work = { signal: new AbortController().signal, report: (share) => share >= 0.5 && other.close() };
  await expect(other.query(ENDLESS, work)).rejects.toMatchObject({ code: 'cancelled' });
  await other.close();
  await executorsAreFree();
});

test("closing a session takes its tables out of the server's cache", async () => {
  const query = `SELECT id + ${Date.now()} FROM range(3)`;
  const isCached = async () =>
    (await session.query(`EXPLAIN ${query}`)).rows[0][0].includes('InMemoryRelation');
  const other = await connect({ address: SPARK });
  await other.query(`CACHE LAZY TABLE kept AS ${query}`);
  expect(await isCached()).toBe(true);
  await other.close();
  await expect.poll(isCached).toBe(false);
});
