import { describe, expect, test } from 'vitest';
import { zoneNamed } from '../../../core/time/zone';
import { w3c } from '../../../formats/web/w3c';
import { describeLog, environment, read, TEN } from './read';

const T = '2026-03-01 10:00:00';
const IIS_ROW = `${T} 10.0.0.5 GET /cart id=7 443 SHOP\\ann 192.0.2.10 Demo/1.0+(test) - 404 0 2 46`;

describe('directives', () => {
  test('columns follow the latest #Fields, and mapped ones are not repeated', () => {
    const rows = read(w3c, [
      '#Fields: date time sc-status time-taken',
      `${T} 200 500`,
      '#Remark: restarted',
      '#Fields: date time s-port time-taken sc-status',
      `${T} 443 200 500`,
    ]);
    expect(rows).toMatchObject([
      { time: TEN, status: 200, duration: 500, repaired: false },
      { status: 500, duration: 200, 's-port': 443 },
    ]);
    expect(rows[1]).not.toHaveProperty('sc-status');
  });

  test('a repeated header leaves the context alone', () => {
    const header = (date: string) => ['#Software: IIS', `#Date: ${date}`, '#Fields: date time sc-status'];
    const reader = w3c.reader(w3c.learn(header(T)), environment);
    for (const line of header(T)) reader.directive?.(line);
    const { context } = reader;
    for (const line of header('2026-03-02 00:00:00')) {
      reader.directive?.(line);
      expect(reader.context).toBe(context);
    }
  });

  test('another reader resumes from the context, even between #Date and #Fields', () => {
    const lines = ['#Fields: date time sc-status', `#Date: ${T}`, '#Fields: time sc-status', '10:00:00 200'];
    const [first, second] = [0, 1].map(() => w3c.reader(w3c.learn(lines), environment));
    for (const line of lines.slice(0, 2)) first.directive?.(line);
    second.context = first.context;
    second.directive?.(lines[2]);
    expect(second.parse(lines[3])?.time).toBe(Date.parse(TEN));
  });

  test('rows without a date take it from #Date, and pass midnight', () => {
    const rows = read(w3c, [
      '#Date: 2026-02-28 23:50:00',
      '#Fields: time sc-status',
      '23:49:59 200',
      '10:00:00 200',
    ]);
    expect(rows).toMatchObject([{ time: '2026-02-28T23:49:59.000Z' }, { time: TEN }]);
  });

  test('#GMT-Offset wins over the zone of the log', () => {
    const lines = ['#Fields: date time', '2026-03-01 11:00:00', '#GMT-Offset: -0800', '2026-03-01 02:00:00'];
    expect(read(w3c, lines, { zone: zoneNamed('+01:00') })).toMatchObject([{ time: TEN }, { time: TEN }]);
  });
});

describe('dialects', () => {
  test('Advanced Logging has quoted values, in which + is no space', () => {
    const rows = read(w3c, [
      '#Fields:  date-local time-local cs(User-Agent) c-ip sc-status TimeTakenMS',
      `${T}.250 "Bot (+see ""this"")" "192.0.2.10" 200 15`,
    ]);
    expect(rows).toMatchObject([
      { time: '2026-03-01T10:00:00.250Z', agent: 'Bot (+see "this")', client: '192.0.2.10', duration: 15 },
    ]);
  });

  test('quotes in IIS values do not join them', () => {
    const rows = read(w3c, [
      '#Fields: date time cs-uri-query c-ip cs(User-Agent) sc-status',
      `${T} "a ::1 b" 200`,
    ]);
    expect(rows).toMatchObject([{ query: '"a', client: '::1', agent: 'b"', repaired: false }]);
  });

  test('CloudFront has tabs, seconds and percent escapes', () => {
    const rows = read(w3c, [
      '#Fields: date time x-edge-location cs-uri-stem sc-status cs(User-Agent) time-taken',
      '2026-03-01\t10:00:00\tAAA1\t/a%20b\t000\tC++%20client\t2',
    ]);
    expect(rows).toMatchObject([{ path: '/a%20b', status: 0, agent: 'C++ client', duration: 2000 }]);
  });

  test('a fraction in time-taken means seconds, unless the user says otherwise', () => {
    const lines = ['#Fields: date time time-taken', `${T} 0.25`, `${T} 2`];
    expect(read(w3c, lines)).toMatchObject([{ duration: 250 }, { duration: 2000 }]);
    expect(read(w3c, lines, { durationUnit: 'ms' })[1]).toMatchObject({ duration: 2 });
  });
});

describe('a missing header', () => {
  const cart = { path: '/cart', user: 'SHOP\\ann', agent: 'Demo/1.0 (test)', status: 404, duration: 46 };

  test('rows in a default layout are read, with a warning', () => {
    expect(read(w3c, ['0 0 15', IIS_ROW])).toMatchObject([null, cart]);
    expect(describeLog(w3c, [IIS_ROW])?.warnings?.[0]).toMatch(/no #Fields.*IIS 8\.5/);
  });

  test('IIS 6 and 7 are told apart although they have as many columns', () => {
    const request = 'GET /a - 80 - 192.0.2.10 Demo/1.0';
    expect(read(w3c, [`${T} W3SVC1 10.0.0.5 ${request} 404 0 2`])).toMatchObject([
      { status: 404, duration: null },
    ]);
    expect(read(w3c, [`${T} 10.0.0.5 ${request} 404 0 2 9`])).toMatchObject([{ status: 404, duration: 9 }]);
  });

  test('rows above the first #Fields are read with it', () => {
    const rows = read(w3c, [`${T} 500 /a`, '#Fields: date time sc-status cs-uri-stem', `${T} 200 /b`]);
    expect(rows).toMatchObject([{ status: 500, path: '/a' }, { status: 200 }]);
  });

  test('a #Fields that lost its beginning still counts', () => {
    expect(read(w3c, ['lds: date time c-ip cs-uri-stem', `${T} ::1 /a`])).toMatchObject([
      { client: '::1', path: '/a' },
    ]);
  });

  test('default rows appended below another header are repaired', () => {
    expect(read(w3c, ['#Fields: date time sc-status', IIS_ROW])).toMatchObject([{ ...cart, repaired: true }]);
  });

  test('other logs that begin with a date are not taken for W3C', () => {
    expect(read(w3c, [`${T} INFO the cart of user 7 was saved in 200 ms by 2 of 9`])).toEqual([null]);
  });
});
