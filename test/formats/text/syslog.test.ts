import { expect, it } from 'vitest';
import { read, TEN } from '../read';

// prettier-ignore
it.each([
  ['Mar  1 10:00:00 web1 shop[70]: saved', { host: 'web1', program: 'shop', pid: 70, level: null }],
  ['<35>Mar  1 10:00:00 web1 su: saved', { level: 'error', facility: 'auth', program: 'su' }],
  ['<14>Mar  1 10:00:00 shop[70]: saved', { host: null, level: 'info', pid: 70 }],
  ['2026-03-01T11:00:00.000000+01:00 web1 postfix/smtpd[70]: saved', { program: 'postfix/smtpd' }],
  ['Mar  1 10:00:00 box daemon.warn dnsmasq[70]: saved', { host: 'box', level: 'warn', facility: 'daemon' }],
  ['Mar  1 10:00:00 web1 sshd[70]: error: no such user', { level: 'error', message: 'error: no such user' }],
  ['Mar  1 10:00:00 web1 last message repeated 2 times', { host: 'web1', message: 'last message repeated 2 times' }],
  ['<165>1 2026-03-01T10:00:00Z web1 shop - ID7 [a@1 b="x\\]y" c="1"][d e="f"] saved', { facility: 'local4', msgid: 'ID7', 'a@1.b': 'x]y', 'a@1.c': 1, 'd.e': 'f' }],
  ['<165>1 - - - - - -', { time: null, host: null, message: null }],
])('reads %s', async (line, fields) => {
  expect(await read(line)).toMatchObject({ name: 'syslog', rows: [{ time: TEN, message: 'saved', ...fields }] });
});

it('gives each entry the latest year that is not after the file was written', async () => {
  const lines = ['Feb 29', 'Dec 31', 'Jan  1', 'Jan  2'].map((day) => `${day} 23:00:00 web1 shop: saved`);
  const { rows } = await read(lines, {}, { modified: Date.UTC(2026, 0, 2) });
  expect(rows.map(({ time }) => time.slice(0, 10))).toEqual([
    '2024-02-29',
    '2025-12-31',
    '2026-01-01',
    '2026-01-02',
  ]);
});

it('joins the indented lines of journalctl', async () => {
  const { rows } = await read(['Mar 01 10:00:00 web1 shop[70]: one', '        two']);
  expect(rows).toMatchObject([{ message: 'one\n        two' }]);
});

it('reads an access log that was sent to syslog', async () => {
  const { rows } = await read(
    'Mar  1 10:00:00 web1 nginx: 192.0.2.1 - - [01/Mar/2026:10:00:00 +0000] "GET /a HTTP/1.1" 404 5 "-" "Demo"',
  );
  expect(rows).toMatchObject([{ client: '192.0.2.1', path: '/a', status: 404 }]);
});
