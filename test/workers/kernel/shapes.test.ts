// Whole logs through the pool: the kernel takes nearly all their rows, and nothing that a user sees differs.
import { expect, it } from 'vitest';
import { scratchFolder, withLog } from '../../support/engine';
import { nearLines } from '../../support/near-lines';
import { SHAPED_LOGS } from '../../support/shaped-logs';

const { write } = scratchFolder();
const SEED = Number(process.env.SEED ?? 1);
const INDEXED = ['line', 'time', 'level', 'status', 'path', 'client', 'method', 'parse', 'error'];

async function everything({ engine, id, status, exported }) {
  const by = INDEXED.filter((field) => status.fields.includes(field));
  const { groups } = await engine.group(id, { by, measures: ['avg', 'bytes'], zone: 'UTC', sort: 'key' });
  return {
    index: groups.map((group) => JSON.stringify(group)),
    rows: String(await exported('jsonl')).split('\n'),
    status: { ...status, version: 0, revision: 0 },
  };
}

const fileOf = (name, lines) => write(`${name.replace(/\W/g, '')}.log`, `${lines.join('\n')}\n`);

it.concurrent.each(Object.entries(SHAPED_LOGS))(
  'reads %s in the kernel, as the plain reader does',
  async (name, { lines, options }) => {
    const count = name.includes('hundreds') ? 5000 : 700;
    const sound = lines(count);
    const path = fileOf(name, [...sound, ...nearLines(sound.slice(-60), SEED, 60)]);
    const how = { workers: 1, shardBytes: 40_000, request: { logZone: 'Europe/Paris', ...options } };
    const plain = await withLog(path, everything, { ...how, useKernel: false });
    await withLog(
      path,
      async (log) => {
        expect(await everything(log)).toEqual(plain);
        // The first hundred examples of a layout or a second format are the plain reader's.
        expect(log.engine.diagnostics(log.id).kernelRows).toBeGreaterThan(count * 0.8);
      },
      how,
    );
  },
);
