// What lies far down in a file is read rightly, at any shard size and while following.
import { appendFileSync, utimesSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { repeat } from '../../formats/read';
import { scratchFolder, withLog } from '../../support/engine';

const { write } = scratchFolder();
const iso = (second) => new Date(Date.UTC(2026, 2, 1, 10, 0, second)).toISOString();
const json = (values) => (at) => JSON.stringify({ time: iso(at), ...values });
const app = (text) => (at) => `${iso(at).slice(0, 19).replace('T', ' ')},000 ${text}`;
const access = (status) =>
  `192.0.2.1 - - [01/Mar/2026:10:00:00 +0000] "GET /a HTTP/1.1" ${status} 5 "-" "curl/8.0"`;
const STARTED = repeat(1200, app('INFO [main] shop.Store - saved the cart of another customer'));

/** `top` is longer than the first look at a file. `last` and `first` are parts of the last and first rows. */
const LOGS = {
  'JSON after an application log': {
    top: STARTED,
    rest: repeat(30, json({ level: 'error', msg: 'payment failed' })),
    errors: 30,
    last: { level: 'error', message: 'payment failed' },
  },
  'a crash, and an application log after requests': {
    top: repeat(900, access(200)),
    rest: [
      'panic: no cart',
      '',
      'goroutine 1 [running]:',
      app('ERROR [main] shop.Store - lost')(0),
      '\tat Store.save',
    ],
    errors: 2,
    last: { logger: 'shop.Store', message: 'lost\n\tat Store.save' },
  },
  'a late #Fields': {
    top: STARTED,
    rest: [
      '#Fields: date time c-ip cs-method cs-uri-stem sc-bytes sc-status time-taken',
      ...repeat(9, '2026-03-01 11:00:00 192.0.2.7 GET /a 200 503 45'),
    ],
    errors: 9,
    last: { status: 503, bytes: 200, duration: 45 },
  },
  'a late key in seconds': {
    top: repeat(1200, json({ level: 'info', message: 'starting another of the many parts' })),
    rest: [2, 0.25, 0.5, 0.125].map((elapsed) => json({ level: 'info', message: 'done', elapsed })(0)),
    errors: 0,
    last: { duration: 125 },
    warning: /"elapsed" names no unit, and is read as s\..* 4 entries, such as line 1,201/,
  },
  'requests whose status only many lines can tell from their size': {
    top: STARTED,
    rest: repeat(20, (at) =>
      app(`INFO [main] shop.Web - GET /a ${at % 2 ? 731 + at : 404} ${at < 3 ? 502 : 200}`)(at),
    ),
    errors: 3,
    last: { status: 200 },
  },
  'a 13th day': {
    top: repeat(1500, '03/02/2026 10:00:00 INFO another tick of the clock that we keep'),
    rest: ['13/02/2026 10:00:00 INFO tick'],
    errors: 0,
    first: { time: Date.UTC(2026, 1, 3, 10) },
  },
  'a CSV header that changes': {
    top: ['time,status,bytes', ...repeat(2500, (at) => `${iso(at)},200,500`)],
    rest: ['time,bytes,status', ...repeat(5, (at) => `${iso(at)},200,500`)],
    errors: 5,
    last: { status: 500, bytes: 200 },
  },
  'months that come round again': {
    top: ['Jan 15', 'Jun 15', 'Nov 15'].flatMap((day) =>
      repeat(500, `${day} 10:00:00 web1 cron[1]: another tick of the clock`),
    ),
    rest: ['Jan 20 10:00:00 web1 cron[1]: tick', 'Feb 25 10:00:00 web1 cron[1]: tick'],
    errors: 0,
    first: { time: Date.UTC(2025, 0, 15, 10) },
    last: { time: Date.UTC(2026, 1, 25, 10) },
  },
  'the hour that repeats': {
    request: { logZone: 'Europe/Paris' },
    top: repeat(
      1500,
      (at) => `2025-10-26 02:${String(30 + (at >> 6))}:00 INFO another tick of the clock that we keep`,
    ),
    rest: ['02:10', '02:30'].map((clock) => `2025-10-26 ${clock}:00 INFO tick`),
    errors: 0,
    first: { time: Date.UTC(2025, 9, 26, 0, 30) },
    last: { time: Date.UTC(2025, 9, 26, 1, 30) },
  },
};

const textOf = (lines) => `${lines.join('\n')}\n`;

function written(name, content) {
  const path = write(name, content);
  utimesSync(path, new Date(iso(0)), new Date(iso(0)));
  return path;
}

async function seen({ engine, id, rows, exported }) {
  const all = await rows();
  const { warnings, fields, from, to } = await engine.status(id);
  const columns = fields.filter((field) => field !== 'file');
  const { errors, unparsed } = await engine.summary(id, {});
  const csv = String(await exported('csv', { columns }));
  return { errors, unparsed, warnings, fields, from, to, first: all[0].fields, last: all.at(-1).fields, csv };
}

describe.each(Object.entries(LOGS))('%s', (name, { top, rest, request, warning, ...expected }) => {
  const text = textOf([...top, ...rest]);
  const wanted = { ...expected, unparsed: 0, warnings: warning ? [expect.stringMatching(warning)] : [] };
  const placeless = ({ first, last, ...others }) => ({ ...others, times: [first.time, last.time] });

  test('is read rightly, and the same in small shards and compressed', async () => {
    const path = written(`${name}.log`, text);
    const whole = await withLog(path, seen, { request, workers: 1 });
    expect(whole).toMatchObject(wanted);
    expect(await withLog(path, seen, { request, shardBytes: 997 })).toEqual(whole);
    const packed = await withLog(written(`${name}.gz`, gzipSync(text)), seen, {
      request,
      shardBytes: 30_000,
      workers: 1,
    });
    expect(placeless(packed)).toEqual(placeless(whole));
  });

  test('is read rightly while following', async () => {
    const path = written(`${name}.live`, textOf(top));
    const follow = async (log) => {
      appendFileSync(path, textOf(rest));
      await expect.poll(() => seen(log), { timeout: 20_000, interval: 100 }).toMatchObject(wanted);
    };
    await withLog(path, follow, { request: { ...request, follow: true }, workers: 1 });
  });
});

test('a format that begins after a megabyte of banner is the file’s format', async () => {
  const path = write(
    'banner.log',
    textOf([...repeat(30_000, 'Loading another module, please wait for it'), ...repeat(3000, access(500))]),
  );
  await withLog(path, async ({ engine, id, status }) => {
    expect(status.files[0].format).toBe('combined');
    expect(await engine.summary(id, {})).toMatchObject({ entries: 3000, errors: 3000, unparsed: 30_000 });
  });
});

test('a doubt that several files share is one warning, with their count and an example', async () => {
  const paths = ['a', 'b'].map((name) =>
    write(`doubt-${name}.log`, textOf(repeat(3, `03/04/2026 10:00:00 INFO tick ${name}`))),
  );
  await withLog(paths, ({ status }) => {
    expect(status.warnings).toEqual([
      expect.stringMatching(/ambiguous.* 6 entries, such as line 1 of .*doubt-a.log: 03\/04/),
    ]);
    expect(status.files[1].reading).toMatchObject({
      dateOrder: 'mdy',
      doubts: [{ text: status.warnings[0], count: 3, line: 1 }],
    });
  });
  await withLog(
    paths,
    ({ status }) => expect(status).toMatchObject({ warnings: [], from: Date.UTC(2026, 3, 3, 10) }),
    { request: { dateOrder: 'dmy' } },
  );
});

test('a shard with many distinct values, for which the kernel’s memory must grow, keeps its notes', async () => {
  const line = (at) =>
    `time=${iso(at)} method=GET path=/${String(at).padStart(300, 'a')} status=200 elapsed=12`;
  await withLog(write('distinct.log', textOf(repeat(8000, line))), ({ status }) =>
    expect(status).toMatchObject({
      phase: 'ready',
      rows: 8000,
      warnings: [expect.stringContaining('8,000 entries')],
    }),
  );
});
