import fc from 'fast-check';
import { expect, test } from 'vitest';
import { w3c } from '../../../formats/web/w3c';
import { read, TEN } from './read';

const FIELDS =
  'date time s-sitename cs-method cs-uri-stem cs-uri-query s-port cs-username c-ip cs(User-Agent) cs(Cookie) ' +
  'cs(Referer) cs-host sc-status sc-substatus sc-win32-status sc-bytes cs-bytes time-taken';
const ROW =
  '2026-03-01 10:00:00 SHOP GET /cart - 443 ann 192.0.2.10 Demo/1.0 id=1 https://example.com/ example.com ' +
  '404 0 2 5120 800 46';
const WHOLE = {
  time: TEN,
  method: 'GET',
  path: '/cart',
  user: 'ann',
  client: '192.0.2.10',
  agent: 'Demo/1.0',
  referrer: 'https://example.com/',
  status: 404,
  bytes: 5120,
  duration: 46,
  repaired: true,
};
const rowOf = (line: string, fields = FIELDS) => read(w3c, [`#Fields: ${fields}`, line])[0];

test.each([
  ['a lost cookie', ' id=1', '', { 'cs(Cookie)': null }],
  ['a lost referrer', ' https://example.com/', '', { referrer: null }],
  ['a lost user', ' ann', '', { user: null }],
  ['a lost client', ' 192.0.2.10', '', { client: null }],
  ['a lost query', ' -', '', {}],
  ['spaces in the path', '/cart', '/My - big file.pdf', { path: '/My - big file.pdf' }],
  ['a space in a path before a query', '/cart -', '/my file.pdf v=2', { path: '/my file.pdf', query: 'v=2' }],
  ['a space in the query', ' - ', ' q=red shoes ', { query: 'q=red shoes' }],
  ['a space in the user', 'ann', 'SHOP\\Ann Lee', { user: 'SHOP\\Ann Lee' }],
  ['spaces in the agent', 'Demo/1.0', 'Demo/1.0 (X 10; +bot) Z/5', { agent: 'Demo/1.0 (X 10; +bot) Z/5' }],
  ['spaces in the cookie', 'id=1', 'id=1; cart=2', { 'cs(Cookie)': 'id=1; cart=2' }],
  [
    'a shift that keeps the count',
    'ann 192.0.2.10 Demo/1.0',
    '192.0.2.10 Demo/1.0 (X)',
    { user: null, agent: 'Demo/1.0 (X)' },
  ],
  ['a duration that is no number', ' 46', ' soon', { duration: null }],
  ['one of the numbers lost', ' 800', '', { bytes: null, duration: null }],
  ['an end cut off after the status', '20 800 46', '', { bytes: null, duration: null }],
])('a row with %s is repaired', (_, from, to, changes) => {
  expect(rowOf(ROW.replace(from, to))).toMatchObject({ ...WHOLE, ...changes });
});

test.each([
  ['is cut off before its status', ROW.slice(0, ROW.indexOf('404') + 2)],
  ['has lost its status', ROW.replace(' 404', '')],
  ['has two numbers that could be its status', ROW.replace('404', '404 200')],
  ['has lost its beginning', ROW.slice(14)],
  ['has an impossible date', ROW.replace('03-01', '02-30')],
  ['runs into the next', ROW.slice(0, 36) + ROW],
  ['is only words', 'the server was restarted by the night shift after a long wait'],
])('a row that %s is unparsed', (_, line) => {
  expect(rowOf(line)).toBeNull();
});

test('one number for status and duration is not guessed', () => {
  expect(rowOf('2026-03-01 10:00:00 /a 200', 'date time cs-uri-stem sc-status time-taken')).toBeNull();
});

const one = (...values: string[]) => fc.constantFrom(...values);
const digits = (max: number) => fc.nat(max).map(String);
const VALUES: Record<string, fc.Arbitrary<string>> = {
  's-sitename': one('W3SVC1', 'SHOP'),
  's-ip': fc.ipV4(),
  'cs-method': one('GET', 'POST', 'PROPFIND'),
  'cs-uri-stem': one('/', '/cart', '/img/200.png', '/a/404'),
  'cs-uri-query': one('-', 'id=7', 'debug', 'to=/b', '200'),
  's-port': one('80', '443', '8080'),
  'cs-username': one('-', 'ann', 'ann.lee', 'SHOP\\ann', 'ann@example.com'),
  'c-ip': fc.oneof(fc.ipV4(), fc.ipV6()),
  'cs(User-Agent)': one('-', 'Demo/1.0+(test)', 'curl/8.1', 'probe'),
  'cs(Cookie)': one('-', 'id=1;+cart=2'),
  'cs(Referer)': one('-', 'https://example.com/?a=1'),
  'cs-host': one('example.com', 'localhost', '10.0.0.5'),
  'sc-status': one('200', '304', '404', '500'),
  'sc-substatus': one('0', '2', '19'),
  'sc-win32-status': one('0', '64', '121', '995'),
  'sc-bytes': fc.oneof(digits(600), digits(1e7)),
  'cs-bytes': digits(2000),
  'time-taken': digits(600),
};
const SPACED: Record<string, string> = {
  'cs-uri-stem': ' old copy.pdf',
  'cs-uri-query': ' more',
  'cs-username': ' Lee',
  'cs(User-Agent)': ' (X 10; Y) Z/5',
  'cs(Cookie)': '; a=1',
};

const damagedRows = fc
  .record({
    optional: fc.subarray(Object.keys(VALUES), { minLength: 6 }),
    values: fc.record(VALUES),
    damage: one('drop', 'space', 'cut', 'join'),
    place: fc.nat(),
  })
  .map(({ optional, values, damage, place }) => {
    const names = Object.keys(VALUES).filter(
      (name) => optional.includes(name) || /^cs-uri-stem|^sc-status/.test(name),
    );
    const truth = { ...values };
    // With no port behind it, a query of three digits is the very text of a row that lost its query.
    if (truth['cs-uri-query'] === '200' && !names.includes('s-port')) truth['cs-uri-query'] = '1772359200';
    const spaced = names.filter((name) => name in SPACED && values[name] !== '-');
    if (damage === 'space') truth[spaced[place % spaced.length]] += SPACED[spaced[place % spaced.length]];
    const words = ['2026-03-01', '10:00:00', ...names.map((name) => truth[name])];
    const whole = words.join(' ');
    // A cut inside the last value leaves no trace.
    const cut = whole.slice(0, 1 + (place % whole.lastIndexOf(' ')));
    const dropped = words.filter((_, at) => at !== place % words.length).join(' ');
    const line = { drop: dropped, space: whole, cut, join: cut + whole }[damage] ?? whole;
    return { fields: `date time ${names.join(' ')}`, line, truth, damage };
  });

test('repair never puts a wrong value in an indexed field, and saves most rows with one flaw', () => {
  let [flawed, saved] = [0, 0];
  fc.assert(
    fc.property(damagedRows, ({ fields, line, truth, damage }) => {
      const row = rowOf(line, fields);
      if (damage === 'drop' || damage === 'space') [flawed, saved] = [flawed + 1, saved + (row ? 1 : 0)];
      if (!row) return;
      expect(row).toMatchObject({ time: TEN, status: Number(truth['sc-status']), repaired: true });
      expect([null, truth['c-ip']]).toContain(row.client);
      expect([null, truth['cs-method']]).toContain(row.method);
      expect([null, truth['cs-uri-stem']]).toContain(row.path);
      expect([null, Number(truth['sc-bytes'])]).toContain(row.bytes);
      expect([null, Number(truth['time-taken'])]).toContain(row.duration);
    }),
    { seed: 1, numRuns: Number(process.env.RUNS ?? 3000) },
  );
  expect(saved / flawed).toBeGreaterThan(0.8);
});
