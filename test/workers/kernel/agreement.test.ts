import { describe, expect, it } from 'vitest';
import { canMap } from '../../../engine/local-engine';
import { root, scratchFolder, withLog } from '../../support/engine';
import { KINDS, makeLog, seeded } from '../../support/logs';
import { needs } from '../../support/needs';

const scratch = scratchFolder();
const RUNS = Math.max(1, Number(process.env.RUNS ?? 1));

/**
 * A folder with a damaged log for each of `count` seeds, which differ from run to run. Starting a log's workers
 * costs more than reading a small file, so the seeds are read as one log. A difference names its seed in `file`.
 */
function damagedLogs(kind, run, count, options) {
  const folder = `${kind}-${count}-${run}`;
  for (let seed = run * count + 1; seed <= (run + 1) * count; seed++)
    scratch.write(`${folder}/seed-${seed}.log`, makeLog(kind, { seed, ...options }));
  return scratch.path(folder);
}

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
    files: status.files,
    indexed: await grouped([
      'file',
      'line',
      'time',
      'path',
      'client',
      'method',
      'status',
      'level',
      'parse',
      'error',
    ]),
    cold: await Promise.all(status.fields.map((field) => grouped([field], []))),
    summary: await engine.summary(id, {}),
    found: await Promise.all(
      ['timeout', 'É', '"GET /api"', 'e'].map((text) => engine.summary(id, { filter: filter(text) })),
    ),
  };
}

describe.each(KINDS)('a damaged %s log', (kind) => {
  const request = { format: kind === 'application' ? undefined : kind, logZone: 'Europe/Paris' };

  it(
    'reads the same at any shard size, worker count and read path',
    async () => {
      for (let run = 0; run < RUNS; run++) {
        const folder = damagedLogs(kind, run, 4, { entries: 60, damaged: 0.1 });
        const whole = await withLog(folder, everything, { workers: 1, request });
        const { below } = seeded(run * KINDS.length + KINDS.indexOf(kind) + 1);
        // Shards of about a line, and shards of many.
        const ways = [
          {
            shardBytes: 40 + below(200),
            workers: 1 + below(3),
            request: { ...request, noMmap: below(2) === 0 },
          },
          {
            shardBytes: 240 + below(3000),
            workers: 1 + below(3),
            request: { ...request, noMmap: below(2) === 0 },
          },
        ];
        for (const way of ways)
          expect(await withLog(folder, everything, way), JSON.stringify(way)).toEqual(whole);
      }
    },
    RUNS * 120_000,
  );

  it(
    'reads the same through the kernel as through the plain reader',
    async () => {
      for (let run = 0; run < RUNS; run++) {
        const folder = damagedLogs(kind, run, 12, { entries: 250, damaged: 0.3 });
        const plain = await withLog(folder, everything, { useKernel: false, request });
        await withLog(
          folder,
          async (log) => {
            expect(await everything(log)).toEqual(plain);
            expect(log.engine.diagnostics(log.id).kernelRows).toBeGreaterThanOrEqual(500);
          },
          { request },
        );
      }
    },
    RUNS * 120_000,
  );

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

const diagnosticsOf = (kind) =>
  withLog(scratch.write('log', makeLog(kind, { entries: 2000 })), ({ engine, id }) => engine.diagnostics(id));

it.each(['w3c', 'combined', 'json', 'csv', 'plain'])(
  'takes most of a clean %s log through the kernel',
  async (kind) => {
    expect((await diagnosticsOf(kind)).kernelRows).toBeGreaterThan(1300);
  },
);

// CI has a C compiler, so there a missing addon is a failure.
const mustMap = canMap(root) || (process.env.CI && process.platform !== 'win32');

needs('the mapping addon', mustMap).it('maps a local file', async () => {
  expect((await diagnosticsOf('w3c')).mappedFiles).toBe(1);
});
