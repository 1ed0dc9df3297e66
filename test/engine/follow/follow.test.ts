import {
  appendFileSync,
  closeSync,
  copyFileSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  truncateSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { scratchFolder, withLog } from '../../support/engine';
import { makeLog, seeded } from '../../support/logs';
import { onUnix, outsideWine } from '../../support/needs';

const scratch = scratchFolder();
const line = (n) =>
  `192.0.2.1 - - [04/Mar/2025:10:00:${String(n).padStart(2, '0')} +0000] "GET /${n} HTTP/1.1" 200 5\n`;
const lines = (...numbers) => numbers.map(line).join('');
const eventually = (read) => expect.poll(read, { timeout: 20_000, interval: 50 });
/** Long enough for several looks at the files, in which nothing more must happen. */
const aWhile = () => sleep(600);

let folders = 0;
/** Follows a file, or with `folder` the folder that it is in. `shows` waits for exactly those numbered lines. */
function following(content, use, { folder = false, follow = true } = {}) {
  const name = `${++folders}/app.log`;
  const path = scratch.write(name, content);
  const run = (log) => {
    const numbers = async () =>
      (await log.rows()).map(({ raw }) => Number(/GET \/(\d+) HTTP/.exec(raw)?.[1]));
    return use({ ...log, path, shows: (...expected) => eventually(numbers).toEqual(expected) });
  };
  return withLog(folder ? scratch.path(String(folders)) : path, run, { request: { follow } });
}

describe('a followed file', () => {
  it('adds its new lines under the filter, and misses none while it is not followed', () =>
    following(lines(1), async ({ engine, id, path, shows, filter }) => {
      const found = async () =>
        (await engine.summary(id, { filter: filter('"GET /3" OR "GET /1"') })).entries;
      expect(await found()).toBe(1);
      appendFileSync(path, lines(2));
      await shows(1, 2);
      await engine.follow(id, false);
      await aWhile();
      appendFileSync(path, lines(3));
      await aWhile();
      await shows(1, 2);
      await engine.follow(id, true);
      await shows(1, 2, 3);
      expect(await found()).toBe(2);
    }));

  it('may begin empty, and a half-written line waits for its end', () =>
    following('', async ({ engine, id, path, shows }) => {
      appendFileSync(path, line(1) + line(2).slice(0, 30));
      await shows(1);
      await aWhile();
      expect(await engine.status(id)).toMatchObject({ rows: 1, unparsed: 0, warnings: [] });
      appendFileSync(path, line(2).slice(30));
      await shows(1, 2);
    }));

  it('completes a line that was half written when it was opened', () =>
    following(
      lines(1, 2) + line(3).slice(0, 30),
      async ({ engine, id, path, shows, status }) => {
        expect(status.unparsed).toBe(1);
        appendFileSync(path, line(3).slice(30) + line(4));
        await engine.follow(id, true);
        await shows(1, 2, 3, 4);
        expect((await engine.status(id)).unparsed).toBe(0);
      },
      { follow: false },
    ));

  it('joins a stack trace that comes in pieces to its entry, in filters and groups too', () =>
    following(
      '2025-03-04 10:00:00,000 INFO up\n2025-03-04 10:00:01,000 ERROR failed\n',
      async ({ engine, id, path, rows, filter }) => {
        const seen = async () => [
          (await rows({ filter: filter('IOException') })).length,
          (await engine.group(id, { by: ['message'], zone: 'UTC', sort: 'key' })).groups.map(
            ({ key }) => key[0],
          ),
        ];
        expect(await seen()).toEqual([0, ['failed', 'up']]);
        appendFileSync(path, 'java.io.IOException\n');
        await eventually(seen).toEqual([1, ['failed\njava.io.IOException', 'up']]);
        appendFileSync(path, '\n\tat a.B(B.java:1)\n2025-03-04 10:00:02,000 INFO again\n');
        await eventually(seen).toEqual([
          1,
          ['again', 'failed\njava.io.IOException\n\n\tat a.B(B.java:1)', 'up'],
        ]);
        expect((await rows()).map(({ fields }) => fields.line)).toEqual([1, 2, 6]);
      },
    ));

  it.each(['w3c', 'application', 'csv'])(
    'gives the rows of the finished %s file, however it arrives',
    (kind) => {
      const text = Buffer.from(`${String(makeLog(kind, { entries: 300 })).trimEnd()}\n`);
      const { below } = seeded(5);
      return following(text.subarray(0, 3000), async ({ path, rows }) => {
        for (let at = 3000; at < text.length; await sleep(60))
          appendFileSync(path, text.subarray(at, (at += below(2500))));
        const whole = await withLog(path, (log) => log.rows());
        await eventually(rows).toEqual(whole);
      });
    },
  );

  it('is read on in UTF-16', () =>
    following(Buffer.from(`\ufeff${line(1)}`, 'utf16le'), async ({ path, shows }) => {
      appendFileSync(path, Buffer.from(line(2), 'utf16le'));
      await shows(1, 2);
    }));

  it('is read on where its writer fills in the NULs that it wrote ahead', () =>
    following(line(1) + '\0'.repeat(4000), async ({ path, shows }) => {
      const writer = openSync(path, 'r+');
      writeSync(writer, line(2), line(1).length);
      closeSync(writer);
      await shows(1, 2);
    }));
});

describe.each([false, true])('rotation, in a followed folder: %s', (folder) => {
  const rotating = (rotate) =>
    following(
      lines(1),
      async ({ path, shows }) => {
        appendFileSync(path, lines(2));
        await shows(1, 2);
        await rotate(path);
        await shows(1, 2, 3, 4);
        writeFileSync(`${path}.2.gz`, gzipSync(lines(1, 2, 3)));
        appendFileSync(path, lines(5));
        await aWhile();
        await shows(1, 2, 3, 4, 5);
      },
      { folder },
    );

  it('by rename takes the last lines of the old file too', () =>
    rotating(async (path) => {
      renameSync(path, `${path}.1`);
      await aWhile();
      appendFileSync(`${path}.1`, lines(3));
      writeFileSync(path, lines(4));
    }));

  it('by copytruncate takes unread lines, and the text of old rows, from the copy', () =>
    rotating(async (path) => {
      copyFileSync(path, `${path}.1`);
      await aWhile();
      for (const file of [path, `${path}.1`]) appendFileSync(file, lines(3));
      truncateSync(path);
      appendFileSync(path, lines(4));
    }));

  it('by copytruncate keeps a line that was read but missed the copy', () =>
    following(
      lines(1),
      async ({ engine, id, path, shows }) => {
        copyFileSync(path, `${path}.1`);
        appendFileSync(path, lines(2));
        await shows(1, 2);
        writeFileSync(path, lines(3));
        await shows(1, 2, 3);
        expect((await engine.status(id)).warnings).toEqual([]);
      },
      { folder },
    ));

  outsideWine('the deletion of an open file').it(
    'by deletion and creation takes what was written just before',
    () =>
      rotating((path) => {
        appendFileSync(path, lines(3));
        rmSync(path);
        writeFileSync(path, lines(4));
      }),
  );
});

it('says so when a file is rewritten with no copy, and reads it from its start', () =>
  following(lines(1), async ({ engine, id, path, rows }) => {
    writeFileSync(path, lines(2, 3));
    await eventually(async () => (await rows()).map(({ fields, raw }) => [fields.path, raw !== ''])).toEqual([
      ['/1', false],
      ['/2', true],
      ['/3', true],
    ]);
    expect((await engine.status(id)).warnings.join()).toMatch(/no copy of it was found/);
  }));

it('takes in new files of a followed folder, but not its own exports', () =>
  following(
    lines(1),
    async ({ engine, id, path, shows }) => {
      await engine.export(id, { as: 'csv', path: `${path}.csv` });
      writeFileSync(path.replace('app.log', 'other.log'), lines(3));
      writeFileSync(path.replace('app.log', 'shipped.gz'), gzipSync(lines(2)));
      await shows(1, 2, 3);
      await aWhile();
      await shows(1, 2, 3);
      expect(readFileSync(path, 'utf8')).toBe(lines(1));
    },
    { folder: true },
  ));

describe('a followed file that is replaced', () => {
  const goesOn = (replace) =>
    following(lines(1, 2, 3), async ({ engine, id, path, shows, rows }) => {
      await replace(path, lines(1, 2, 3, 4));
      await shows(1, 2, 3, 4);
      await replace(path, lines(1, 2, 3, 4, 5));
      appendFileSync(path, lines(6));
      await shows(1, 2, 3, 4, 5, 6);
      expect((await rows()).map(({ fields }) => fields.line)).toEqual([1, 2, 3, 4, 5, 6]);
      expect((await engine.status(id)).warnings).toEqual([]);
    });

  // Windows renames nothing over an open file.
  onUnix.it('goes on where it was when a longer copy is renamed over it', () =>
    goesOn((path, text) => (writeFileSync(`${path}.new`, text), renameSync(`${path}.new`, path))),
  );

  it.each([
    ['is written over it', (path, text) => writeFileSync(path, text)],
    [
      'is written over it slowly',
      async (path, text) => {
        writeFileSync(path, text.slice(0, 100));
        await sleep(400);
        appendFileSync(path, text.slice(100));
      },
    ],
  ])('goes on where it was when a longer copy %s', (_, replace) => goesOn(replace));

  it('is told from the rotated logs of another server by their content', () =>
    following(
      lines(5),
      async ({ path, shows }) => {
        scratch.write(`${folders}/b/app.log.1.gz`, gzipSync(lines(1, 2)));
        scratch.write(`${folders}/old/app.log.1.gz`, gzipSync(lines(5)));
        await shows(1, 2, 5);
        appendFileSync(path, lines(6));
        await aWhile();
        await shows(1, 2, 5, 6);
      },
      { folder: true },
    ));

  it('is followed although a copy of it was read in its place', async () => {
    scratch.write(`${folders + 1}/app - Copy.log`, lines(1, 2));
    const grow = async ({ path, shows }) => {
      appendFileSync(path, lines(3));
      await shows(1, 2, 3);
      await aWhile();
      await shows(1, 2, 3);
    };
    await following(lines(1, 2), grow, { folder: true });
  });
});
