import {
  existsSync,
  linkSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { createEngine } from '../../engine/local-engine';
import { finished, root, scratchFolder, statusOf, withLog } from '../support/engine';
import { makeLog } from '../support/logs';
import { onLinux } from '../support/needs';

const scratch = scratchFolder();
const text = makeLog('combined', { entries: 20_000 });

describe.each([false, true])('with noMmap %s', (noMmap) => {
  const afterOpening = (change, use) => {
    const path = scratch.write('changing.log', text);
    return withLog(path, (log) => (change(path), use(log)), { request: { noMmap } });
  };

  it.each([
    ['truncated', (path) => truncateSync(path, 100)],
    ['rewritten', (path) => writeFileSync(path, makeLog('combined', { seed: 9, entries: 21_000 }))],
  ])('a file that is %s shows no other bytes as its rows, and keeps its figures', (_, change) =>
    afterOpening(change, async ({ engine, id, rows }) => {
      const [row] = await rows({ offset: 15_000 });
      expect(row).toMatchObject({
        raw: '',
        lost: expect.stringMatching(/truncated or rewritten/),
        fields: { line: 15_001 },
      });
      expect(row.fields.agent).toBeUndefined();
      expect((await engine.status(id)).warnings).toContain(row.lost);
      expect((await engine.summary(id, {})).entries).toBe(20_000);
    }),
  );

  it('a file that is renamed can still be read', () =>
    afterOpening(
      (path) => renameSync(path, `${path}.1`),
      async ({ rows }) => expect(await rows({ offset: 19_999 })).toHaveLength(1),
    ));

  it('a file that is truncated while it is read keeps the rows before', async () => {
    const path = scratch.write('shrinking.log', text);
    const engine = createEngine({ root, workers: 1, shardBytes: 500 });
    const id = await engine.open({ paths: [path], noMmap });
    for (let status = await engine.status(id); status.rows === 0;)
      status = await engine.status(id, status.version);
    truncateSync(path, 0);
    expect(await finished(engine, id)).toMatchObject({
      phase: 'stopped',
      unparsed: 0,
      warnings: expect.arrayContaining([expect.stringMatching(/truncated/)]),
    });
    await engine.dispose();
  });
});

it('outlives the deletion of a file that it holds, and names one that it does not', () => {
  const paths = Array.from({ length: 33 }, (_, i) => scratch.write(`many/${i}.log`, `text ${i}\n`));
  return withLog(paths, async ({ rows }) => {
    for (const path of paths) rmSync(path);
    const all = await rows();
    expect([all[0].raw, all[32].raw, all[32].lost]).toEqual([
      'text 0',
      '',
      expect.stringMatching(/32.log: no such file/),
    ]);
  });
});

it('stops on request, and keeps what was read', async () => {
  const engine = createEngine({ root, workers: 1, shardBytes: 500 });
  const id = await engine.open({ paths: [scratch.write('long.log', text)] });
  for (let status = await engine.status(id); status.rows === 0;)
    status = await engine.status(id, status.version);
  await engine.stop(id);
  const { phase, rows } = await engine.status(id);
  expect([phase, rows < 20_000, (await engine.summary(id, {})).entries]).toEqual(['stopped', true, rows]);
  await engine.dispose();
});

it('stops near the memory ceiling with a message, and keeps what was read', async () => {
  const status = await statusOf(scratch.write('long.log', text), {
    shardBytes: 50_000,
    memoryLimit: 600_000,
  });
  expect(status).toMatchObject({
    phase: 'stopped',
    warnings: expect.arrayContaining([expect.stringMatching(/memory is nearly used up/)]),
  });
  expect(status.rows).toBeGreaterThan(1000);
});

it('keeps a line past the limit as one unparsed row, shown cut and exported whole', () => {
  const content = `before\n${'x'.repeat(9 * 2 ** 20)}\nafter\n`;
  return withLog(scratch.write('wide.log', content), async ({ rows, exported }) => {
    expect(await rows()).toMatchObject([
      { raw: 'before' },
      { cut: true, fields: { parse: 'unparsed' } },
      { fields: { line: 3 } },
    ]);
    expect(String(await exported('raw')) === content).toBe(true);
  });
});

it('cancels a regular expression that never ends, and answers the next query', () =>
  withLog(
    scratch.write('as.log', `${'a'.repeat(60)}!\n`),
    async ({ engine, id, filter }) => {
      const endless = engine.summary(id, { filter: filter('raw~"^(a+)+$"'), channel: 'view' });
      setTimeout(() => engine.cancel(id, 'view'), 100);
      await expect(endless).rejects.toMatchObject({ code: 'cancelled' });
      expect((await engine.summary(id, {})).entries).toBe(1);
    },
    { workers: 1 },
  ));

it('stops such a regular expression by itself', () =>
  withLog(
    scratch.write('as.log', `${'a'.repeat(60)}!\n`),
    ({ engine, id, filter }) =>
      expect(engine.summary(id, { filter: filter('message~"^(a+)+$"') })).rejects.toThrow(/took too long/),
    { timeoutMillis: 1000 },
  ));

describe("the user's parser", () => {
  const lines = Array.from({ length: 30_000 }, (_, i) => `line ${i}\n`).join('');
  const statusWith = (name, atLateLine, options = {}) => {
    const source = `const fs = require('fs'); exports.parse = (line) => { if (line === 'line 29000') { ${atLateLine} } return { message: line }; };`;
    return statusOf(scratch.write('numbered.log', lines), {
      request: { parser: scratch.write(name, source) },
      ...options,
    });
  };

  it('may kill its worker once, and the shard is read again', async () => {
    const mark = JSON.stringify(scratch.path('died'));
    const status = await statusWith(
      'once.cjs',
      `if (!fs.existsSync(${mark})) { fs.writeFileSync(${mark}, ''); process.exit(3); }`,
    );
    expect([status.phase, status.rows, existsSync(scratch.path('died'))]).toEqual(['ready', 30_000, true]);
  });

  it.each([
    ['kills its worker', 'process.exit(3);', /worker stopped/],
    ['hangs', 'for (;;);', /hung twice/],
  ])('that always %s is reported, and the rows before are kept', async (name, code, cause) => {
    const status = await statusWith(`${name}.cjs`, code, { timeoutMillis: 3000 });
    expect([status.phase, status.rows > 20_000]).toEqual(['stopped', true]);
    expect(status.warnings.join()).toMatch(cause);
  });
});

onLinux.it('leaks no memory, mapping, descriptor or temporary file over 50 logs', async () => {
  const large = Buffer.concat(
    Array(100)
      .fill(`${makeLog('combined', { entries: 1000 })}\n`)
      .map((part) => Buffer.from(part)),
  );
  const paths = [scratch.write('leak.log', large), scratch.write('leak.gz', gzipSync(large, { level: 1 }))];
  const engine = createEngine({ root, workers: 2 });
  setFlagsFromString('--expose-gc');
  const collectGarbage = runInNewContext('gc');
  const usage = async (logs) => {
    const sizes = [];
    for (let i = 0; i < logs; i++) {
      const id = await engine.open({ paths: [paths[+(i % 10 === 0)]], follow: i % 3 === 0 });
      await finished(engine, id);
      await engine.rows(id, { sort: { field: 'duration' }, offset: 0, limit: 10 });
      await engine.close(id);
      collectGarbage();
      sizes.push(process.memoryUsage.rss());
    }
    // Freed memory goes back to the system a little later, so only the floor shows a leak.
    return { descriptors: readdirSync('/proc/self/fd').length, memory: Math.min(...sizes.slice(-8)) };
  };
  const before = await usage(10);
  const after = await usage(50);
  // Temporary files have no names, so one that leaked would show as a descriptor.
  expect(after.descriptors).toBe(before.descriptors);
  expect(readFileSync('/proc/self/maps', 'utf8')).not.toContain(paths[0]);
  // The columns of 50 such logs alone take 240 MB.
  expect(after.memory - before.memory).toBeLessThan(100e6);
});

describe('an export', () => {
  it('is RFC 4180 with a mark for Excel, and no cell runs as a formula', () =>
    withLog(scratch.write('cells.log', 'plain\n=1+1\n@SUM(A1)\n-2+3\nsaid "a,b"\n'), async ({ exported }) => {
      expect(String(await exported('csv', { columns: ['line', 'message'] }))).toBe(
        '\ufeffline,message\r\n1,plain\r\n2,\'=1+1\r\n3,\'@SUM(A1)\r\n4,\'-2+3\r\n5,"said ""a,b"""\r\n',
      );
    }));

  it.each(['csv', 'jsonl'])('as %s opens again with the same figures', (as) =>
    withLog(scratch.write('first.log', makeLog('w3c')), async ({ engine, id, exported }) => {
      const again = await withLog(scratch.write('second', await exported(as)), (log) =>
        log.engine.summary(log.id, {}),
      );
      expect(again).toEqual(await engine.summary(id, {}));
    }),
  );

  it('never overwrites an open log, under any name', () => {
    const path = scratch.write('precious.log', text);
    linkSync(path, scratch.path('other-name.csv'));
    return withLog(path, async ({ engine, id }) => {
      await expect(engine.export(id, { as: 'csv', path: scratch.path('other-name.csv') })).rejects.toThrow(
        /open log/,
      );
      expect(readFileSync(path).equals(text)).toBe(true);
    });
  });

  it('that fails or is cancelled leaves the earlier file, and no other', () => {
    const path = scratch.write('source.log', text);
    const target = scratch.write('exports/errors.csv', 'earlier');
    return withLog(path, async ({ engine, id }) => {
      const cancelled = engine.export(id, { as: 'csv', path: target, channel: 'export' });
      await engine.cancel(id, 'export');
      await expect(cancelled).rejects.toMatchObject({ code: 'cancelled' });
      truncateSync(path, text.length - 1000);
      await expect(engine.export(id, { as: 'csv', path: target })).rejects.toMatchObject({ code: 'input' });
      await expect(
        engine.export(id, { as: 'csv', path: scratch.path('nowhere/a.csv') }),
      ).rejects.toMatchObject({ code: 'output' });
      expect([readdirSync(scratch.path('exports')), readFileSync(target, 'utf8')]).toEqual([
        ['errors.csv'],
        'earlier',
      ]);
      expect(existsSync(scratch.path('nowhere'))).toBe(false);
    });
  });
});
