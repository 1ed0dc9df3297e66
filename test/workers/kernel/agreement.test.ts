import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { scratchFolder, withLog } from '../../support/engine';
import { KINDS, makeLog } from '../../support/logs';

const scratch = scratchFolder();
const numRuns = Number(process.env.RUNS ?? 2);

/** All that a user can see of a log. Exports and cold columns read the text again; the rest reads the index. */
async function everything({ engine, id, status, exported, filter }) {
  const grouped = async (by, measures = ['avg', 'bytes']) =>
    (await engine.group(id, { by, measures, zone: 'UTC', sort: 'key' })).groups.map((group) =>
      JSON.stringify(group),
    );
  return {
    csv: String(await exported('csv')).split('\n'),
    jsonl: String(await exported('jsonl', { sort: { field: 'path' } })).split('\n'),
    fields: status.fields,
    encoding: status.files[0].encoding,
    indexed: await grouped(['line', 'time', 'path', 'client', 'method', 'status', 'level', 'parse', 'error']),
    cold: await Promise.all(status.fields.map((field) => grouped([field], []))),
    summary: await engine.summary(id, {}),
    found: await Promise.all(
      ['timeout', 'É', '"GET /api"', 'e'].map((text) => engine.summary(id, { filter: filter(text) })),
    ),
  };
}

describe.each(KINDS)('a damaged %s log', (kind) => {
  const request = { format: kind === 'application' ? undefined : kind, logZone: 'Europe/Paris' };

  it('reads the same at any shard size, worker count and read path', () => {
    const ways = fc.record({
      seed: fc.nat(1e6),
      shardBytes: fc.integer({ min: 40, max: 6000 }),
      workers: fc.integer({ min: 1, max: 3 }),
      noMmap: fc.boolean(),
    });
    const property = fc.asyncProperty(ways, async ({ seed, shardBytes, workers, noMmap }) => {
      const path = scratch.write('log', makeLog(kind, { seed, entries: 200, damaged: 0.1 }));
      const whole = await withLog(path, everything, { workers: 1, request });
      expect(
        await withLog(path, everything, { shardBytes, workers, request: { ...request, noMmap } }),
      ).toEqual(whole);
    });
    return fc.assert(property, { seed: 1, numRuns, endOnFailure: true });
  });

  it('reads the same through the kernel as through the plain reader', () => {
    const property = fc.asyncProperty(fc.nat(1e6), async (seed) => {
      const path = scratch.write('log', makeLog(kind, { seed, entries: 2500, damaged: 0.3 }));
      const plain = await withLog(path, everything, { useKernel: false, request });
      expect(await withLog(path, everything, { request })).toEqual(plain);
    });
    return fc.assert(property, { seed: 2, numRuns, endOnFailure: true });
  });

  it('loses no line', async () => {
    const text = makeLog(kind, { entries: 1000, damaged: 0.3 });
    const raw = await withLog(scratch.write('log', text), ({ exported }) => exported('raw'), {
      shardBytes: 3000,
      request,
    });
    // eslint-disable-next-line no-control-regex
    const clean = (line) => line.replace(/\x1b\[31m|\0/g, '').trim();
    const isRow = (line) =>
      line !== '' && !(kind === 'w3c' && line[0] === '#') && line !== 'time,level,status,message';
    const linesOf = (bytes) => bytes.toString('latin1').split('\n').map(clean).filter(isRow);
    expect(linesOf(raw)).toEqual(linesOf(text));
  });
});

it.each(['w3c', 'combined', 'json', 'plain'])(
  'takes most of a clean %s log through the kernel, and maps it',
  (kind) =>
    withLog(scratch.write('log', makeLog(kind, { entries: 2000 })), ({ engine, id }) => {
      const { kernelRows, mappedFiles } = engine.diagnostics(id);
      expect(kernelRows).toBeGreaterThan(1400);
      if (process.platform !== 'win32' && process.env.CI) expect(mappedFiles).toBe(1);
    }),
);
