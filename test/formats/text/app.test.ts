import { describe, expect, it } from 'vitest';
import { zoneNamed } from '../../../core/time/zone';
import { read, repeat, TEN } from '../read';

describe('loggers', () => {
  // prettier-ignore
  it.each([
    ['Logback', '2026-03-01 10:00:00.000 [main] WARN  c.e.Store - disk low', { thread: 'main', logger: 'c.e.Store' }],
    ['Logback without a date', '10:00:00.000 [main] WARN c.e.Store -- disk low', { logger: 'c.e.Store' }],
    ['Spring Boot', '2026-03-01T11:00:00.000+01:00  WARN 7 --- [shop] [  exec-1] c.e.Store   : disk low', { pid: 7, thread: 'exec-1' }],
    ['WildFly', '2026-03-01 10:00:00,000 WARN  [org.shop] (task 1) disk low', { logger: 'org.shop', thread: 'task 1' }],
    ['Tomcat', '01-Mar-2026 10:00:00.000 WARNING [main] disk low', {}],
    ['Cassandra', 'WARN  [main] 2026-03-01 10:00:00,000 disk low', { thread: 'main' }],
    ['java.util.logging', 'Mar 01, 2026 10:00:00 AM c.e.Store save\nWARNING: disk low', { logger: 'c.e.Store save' }],
    ['Spark', '26/03/01 10:00:00 WARN storage.Store: disk low', { logger: 'storage.Store' }],
    ['Python', '2026-03-01 10:00:00,000 - shop.store - WARNING - disk low', { logger: 'shop.store' }],
    ['Gunicorn', '[2026-03-01 10:00:00 +0000] [7] [WARNING] disk low', { pid: 7 }],
    ['Celery', '[2026-03-01 10:00:00,000: WARNING/MainProcess] disk low', { process: 'MainProcess' }],
    ['Loguru', '2026-03-01 10:00:00.000 | WARNING  | shop:save:40 - disk low', { logger: 'shop:save:40' }],
    ['Go', '2026/03/01 10:00:00 [WARN] disk low', {}],
    ['glog', 'W0301 10:00:00.000000       7 store.go:40] disk low', { source: 'store.go:40' }],
    ['zap', '2026-03-01T10:00:00.000Z\twarn\tdisk low', {}],
    ['logrus', 'WARN[2026-03-01T10:00:00Z] disk low', {}],
    ['env_logger', '[2026-03-01T10:00:00Z WARN  shop::store] disk low', { logger: 'shop::store' }],
    ['tracing', '2026-03-01T10:00:00.000000Z  WARN shop::store: disk low', { logger: 'shop::store' }],
    ['Ruby', 'W, [2026-03-01T10:00:00.000000 #7]  WARN -- : disk low', { pid: 7 }],
    ['Laravel', '[2026-03-01 10:00:00] production.WARNING: disk low', { logger: 'production' }],
    ['PHP', '[01-Mar-2026 11:00:00 Europe/Paris] PHP Warning:  disk low', { message: 'PHP Warning:  disk low' }],
    ['NLog', '2026-03-01 10:00:00.0000|WARN|Shop.Store|disk low', { logger: 'Shop.Store' }],
    ['Serilog', '2026-03-01 11:00:00.000 +01:00 [WRN] disk low', {}],
    ["Serilog's console", '[10:00:00 WRN] disk low', {}],
    ['NestJS', '[Nest] 7  - 03/01/2026, 10:00:00 AM    WARN [Store] disk low', {}],
    ['winston', '2026-03-01T10:00:00.000Z warn: disk low', {}],
    ['PostgreSQL', '2026-03-01 02:00:00.000 PST [7] WARNING:  disk low', { pid: 7 }],
    ['MySQL', '2026-03-01T10:00:00.000000Z 0 [Warning] disk low', {}],
    ['Redis', '7:M 01 Mar 2026 10:00:00.000 # disk low', { pid: 7 }],
    ['Android', '03-01 10:00:00.000   700   701 W Store   : disk low', { logger: 'Store' }],
    ['a level in front', '[WARN] [Sun Mar  1 10:00:00 UTC 2026] disk low', {}],
    ['a name before the level', '2026-03-01 10:00:00 shop warning disk low', { logger: 'shop' }],
    ['a packed date', '20260301T100000Z WARN disk low', {}],
    ['seconds since 1970', '1772359200.000 WARN disk low', {}],
    ['a traditional syslog date', 'Mar  1 10:00:00 WARN disk low', {}],
    ["Python's default", 'WARNING:shop.store:disk low', { time: null, logger: 'shop.store' }],
    ["ASP.NET's console", 'warn: Shop.Store[0]\n      disk low', { time: null, message: 'Shop.Store[0]\n      disk low' }],
  ])('reads %s', async (_, text, fields) => {
    expect(await read(text)).toMatchObject({ name: 'app', rows: [{ time: TEN, level: 'warn', message: 'disk low', ...fields }] });
  });

  it('does not take a word of the message for a level', async () => {
    const messages = [
      'config loaded',
      'error count is 0',
      '30 carts saved',
      'no error: all well',
      'read /var/ERROR/a',
      '[log] rotated',
    ];
    const { rows } = await read(messages.map((message) => `2026/03/01 10:00:00 ${message}`));
    expect(rows).toMatchObject(messages.map((message) => ({ level: null, message })));
  });

  it('reads a line that departs from the layout of the others', async () => {
    const { rows } = await read([
      ...repeat(9, '2026-03-01 10:00:00 [main] INFO Store - saved'),
      '2026-03-01 10:00:00 ERROR out of memory',
    ]);
    expect(rows[9]).toMatchObject({ level: 'error', message: 'out of memory' });
  });
});

describe('entries of several lines', () => {
  it('keeps a stack trace with its entry, blank lines and inner levels included', async () => {
    const trace =
      'save failed\nStoreException: bad statement\n\nERROR: duplicate key\n\tat Store.save(Store.java:40)';
    const { rows } = await read([`2026-03-01 10:00:00 ERROR ${trace}`, '2026-03-01 10:00:01 INFO retrying']);
    expect(rows).toMatchObject([{ message: trace }, { line: 6 }]);
  });

  it('leaves the lines above the first entry unparsed', async () => {
    const { rows } = await read(['\tat Store.save(Store.java:40)', '2026-03-01 10:00:00 INFO retrying']);
    expect(rows).toMatchObject([{ parse: 'unparsed' }, { parse: 'ok' }]);
  });
});

describe('dates', () => {
  const days = async (...dates) => {
    const { rows, warnings } = await read(dates.map((date) => `${date} 10:00:00 INFO saved`));
    return [rows[0].time.slice(0, 10), warnings.length];
  };

  it('settles the order of day and month from a day past the twelfth', async () => {
    expect(await days('01/03/2026', '13/03/2026')).toEqual(['2026-03-01', 0]);
    expect(await days('03/01/2026', '03/13/2026')).toEqual(['2026-03-01', 0]);
  });

  it('settles it from days that follow each other', async () => {
    expect(await days('01/03/2026', '02/03/2026', '03/03/2026')).toEqual(['2026-03-01', 0]);
  });

  it('warns where it stays open', async () => {
    expect(await days('03/01/2026')).toEqual(['2026-03-01', 1]);
    expect(await days('01.03.2026')).toEqual(['2026-03-01', 1]);
  });

  it('still reads a later date that the guessed order rules out', async () => {
    const { reader } = await read('01/03/2026 10:00:00 INFO saved');
    expect(reader.parse('13/03/2026 10:00:00 INFO saved').time).toBe(Date.UTC(2026, 2, 13, 10));
  });

  it("uses the log's zone only where a timestamp names none", async () => {
    const { rows } = await read(
      ['2026-03-01 11:00:00 INFO a', '2026-03-01 10:00:00Z INFO b'],
      {},
      { zone: zoneNamed('Europe/Paris') },
    );
    expect(rows).toMatchObject([{ time: TEN }, { time: TEN }]);
  });
});
