import {
  appendFileSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { scratchFolder, withLog } from '../../support/engine';
import { makeLog } from '../../support/logs';
import { onUnix } from '../../support/needs';
import { answersOf } from './answers';

const scratch = scratchFolder();
const KINDS = ['w3c', 'combined', 'json', 'application'];
const logOf = (kind, seed = 1, entries = 1200) =>
  Buffer.from(makeLog(kind, { entries, seed, damaged: 0.02 }));
let folders = 0;

/** A folder of logs with an index of its own. `reopen` holds the answers to those of a reading without it. */
function setUp(files, settings = {}) {
  const name = `logs-${++folders}`;
  const path = (file = '') => scratch.path(join(name, file));
  for (const [file, content] of Object.entries(files)) scratch.write(join(name, file), content);
  const index = { folder: scratch.path(`index-${folders}`), smallest: 0, ...settings };
  const reopen = async (request = {}, paths = path()) => {
    const { answers, ...how } = await answersOf(paths, { index, shardBytes: 20_000, request });
    expect(answers).toEqual((await answersOf(paths, { request })).answers);
    return how.resumedRows === 0 ? 'read' : how.resumedRows === how.rows ? 'resumed' : 'partly read';
  };
  const fill = (request = {}) => withLog(path(), () => {}, { index, shardBytes: 20_000, request });
  const stored = (ending) =>
    readdirSync(index.folder)
      .filter((file) => file.endsWith(ending))
      .map((file) => join(index.folder, file));
  return { path, index, reopen, fill, stored };
}

it('gives the same answers with no index, a warm one, a tiny memory and any size of shard', () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(fc.constantFrom(...KINDS), fc.boolean()), { minLength: 1, maxLength: 3 }),
      fc.integer({ min: 3000, max: 60_000 }),
      fc.nat(1000),
      async (files, shardBytes, seed) => {
        const { path, index } = setUp(
          Object.fromEntries(
            files.map(([kind, isPacked], at) => [
              `${at}.log`,
              (isPacked ? gzipSync : Buffer.from)(logOf(kind, seed + at)),
            ]),
          ),
        );
        const { answers, rows } = await answersOf(path());
        const tiny = { request: { memory: 1 }, shardBytes };
        expect(await answersOf(path(), tiny)).toMatchObject({
          answers,
          pagedShards: expect.toSatisfy((count) => count > 0),
        });
        expect(await answersOf(path(), { index, ...(seed % 2 ? tiny : { shardBytes }) })).toMatchObject({
          answers,
          resumedRows: 0,
        });
        expect(await answersOf(path(), { index, ...(seed % 3 ? {} : tiny) })).toMatchObject({
          answers,
          resumedRows: rows,
        });
      },
    ),
    { seed: 18, numRuns: Number(process.env.RUNS ?? 5) },
  ));

describe('a file that has changed', () => {
  it.each(KINDS)('costs only its new bytes if it has grown, wherever it was cut: %s', async (kind) => {
    const text = logOf(kind);
    const cuts = [text.indexOf(10, text.length / 2) + 1, Math.floor(text.length * 0.7), text.length];
    const { path, reopen, fill } = setUp({ 'a.log': text.subarray(0, cuts[0]) });
    await fill();
    for (const at of [1, 2]) {
      appendFileSync(path('a.log'), text.subarray(cuts[at - 1], cuts[at]));
      expect(await reopen()).toBe('partly read');
    }
    expect(await reopen()).toBe('resumed');
  });

  it('is read again after an edit that keeps its length, even with its time set back', async () => {
    const text = logOf('combined');
    const { path, reopen, fill, stored } = setUp({ 'a.log': text });
    const touch = () => utimesSync(path('a.log'), 1_700_000_000.5, 1_700_000_000.5);
    touch();
    await fill();
    text.write('" 418 ', text.indexOf('" 200 ', 30_000));
    writeFileSync(path('a.log'), text);
    touch();
    expect(await reopen()).toBe('read');
    expect(stored('.shards')).toHaveLength(1);
  });

  it('is read again if another, longer log has been written over it, and whenever that is asked for', async () => {
    const { path, reopen, fill } = setUp({ 'a.log': logOf('combined') });
    await fill();
    writeFileSync(path('a.log'), logOf('combined', 2, 1500));
    expect(await reopen()).toBe('read');
    expect(await reopen({ reread: true })).toBe('read');
  });

  it('keeps its index through a rotation, and a folder costs only its new files', async () => {
    const { path, index, reopen, fill } = setUp({
      'a.log': logOf('combined'),
      'a.log.2.gz': gzipSync(logOf('combined', 2)),
    });
    await fill();
    renameSync(path('a.log.2.gz'), path('a.log.3.gz'));
    renameSync(path('a.log'), path('a.log.1'));
    expect(await reopen()).toBe('resumed');
    writeFileSync(path('a.log'), logOf('combined', 3));
    expect(await reopen()).toBe('partly read');
    // Read alone, a file's values get other ids.
    writeFileSync(path('b.log'), logOf('w3c', 4));
    await withLog(path('b.log'), () => {}, { index });
    expect(await reopen()).toBe('resumed');
  });

  it('is not counted twice beside a copy that came later', async () => {
    const { path, reopen, fill } = setUp({ 'a.log.gz': gzipSync(logOf('json')) });
    await fill();
    writeFileSync(path('b.log'), logOf('json'));
    expect(await reopen()).toBe('resumed');
  });
});

it('keeps other options, formats and parsers apart', async () => {
  const { reopen, fill } = setUp({ 'a.log': logOf('application') });
  const parser = (level) =>
    scratch.write('parser.cjs', `module.exports = (line) => ({ level: '${level}', message: line });`);
  await fill();
  expect(await reopen({ logZone: 'Asia/Tokyo' })).toBe('read');
  expect(await reopen({ noCache: true })).toBe('read');
  await fill({ parser: parser('warn') });
  expect(await reopen({ parser: parser('error') })).toBe('read');
  expect(await reopen({ parser: parser('error') })).toBe('resumed');
});

it("has an archive's figures without unpacking it, and its warnings", async () => {
  const packed = gzipSync(logOf('combined'));
  const { path, index, fill } = setUp({ 'a.gz': packed.subarray(0, -100) });
  await fill();
  const ask = async ({ engine, id, status, filter, rows }) => {
    expect(status).toMatchObject({
      complete: false,
      warnings: expect.arrayContaining([expect.stringMatching(/a.gz is damaged/)]),
    });
    rmSync(path('a.gz'));
    expect((await engine.summary(id, { filter: filter('status:200') })).entries).toBeGreaterThan(100);
    expect((await rows())[0].lost).toMatch(/truncated or rewritten/);
  };
  await withLog(path(), ask, { index });
});

describe('an index that is not whole is made again', () => {
  const flip = (file, share) => {
    const bytes = readFileSync(file);
    bytes[Math.floor((bytes.length - 1) * share)] ^= 1;
    writeFileSync(file, bytes);
  };
  it.each([
    ['a flipped byte in its columns', (stored) => flip(stored('.shards')[0], 0.3)],
    ['a flipped byte in its values', (stored) => flip(stored('.shards')[0], 1)],
    ['a flipped byte in its record', (stored) => flip(stored('.record')[0], 0.6)],
    ['columns that were cut short', (stored) => writeFileSync(stored('.shards')[0], 'x')],
    ['columns that are gone', (stored) => rmSync(stored('.shards')[0])],
    [
      'a newer version',
      (stored) =>
        writeFileSync(
          stored('.record')[0],
          readFileSync(stored('.record')[0], 'latin1').replace('"version":1', '"version":2'),
          'latin1',
        ),
    ],
  ])('after %s', async (_, damage) => {
    const { reopen, fill, stored } = setUp({ 'a.log': logOf('w3c') });
    await fill();
    damage(stored);
    expect([await reopen(), await reopen()]).toEqual(['read', 'resumed']);
  });
});

describe('the folder', () => {
  it('is shared by readings at the same time', async () => {
    const { reopen, fill } = setUp({ 'a.log': logOf('w3c'), 'b.log': logOf('json') });
    await Promise.all([fill(), fill(), fill()]);
    expect(await reopen()).toBe('resumed');
  });

  it('only costs speed if it takes no files, or not all of them', async () => {
    for (const settings of [{ folder: scratch.write('a file', '') }, { most: 10_000 }]) {
      const { reopen, fill } = setUp({ 'a.log': logOf('w3c') }, settings);
      await fill();
      expect(await reopen({ memory: 1 })).toBe('read');
    }
  });

  it("is bounded, loses the oldest first, and keeps the user's own files", async () => {
    const { path, index, stored } = setUp({ a: logOf('w3c', 1), b: logOf('w3c', 2), c: logOf('w3c', 3) });
    mkdirSync(index.folder);
    const own = join(index.folder, 'notes.txt');
    writeFileSync(own, 'mine');
    const resumes = (file, most) =>
      withLog(path(file), ({ engine, id }) => engine.diagnostics(id).resumedRows > 0, {
        index: { ...index, most },
      });
    await resumes('a');
    const most = 2.5 * stored('').reduce((sum, file) => sum + statSync(file).size, 0);
    const found = [];
    for (const file of 'bacab') found.push(await resumes(file, most));
    expect(found).toEqual([false, true, false, true, false]);
    expect(readFileSync(own, 'utf8')).toBe('mine');
  });

  onUnix.it('can be read by its user alone', async () => {
    const { index, fill, stored, path } = setUp({ 'a.log': logOf('w3c') });
    await fill();
    expect([index.folder, ...stored('')].map((file) => statSync(file).mode & 0o077)).toEqual([0, 0, 0]);
    expect(readdirSync(path())).toEqual(['a.log']);
  });
});
