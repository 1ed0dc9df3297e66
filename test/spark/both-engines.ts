import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect } from 'vitest';
import { parseFilter } from '../../core/filter/parse';
import { createEngine } from '../../engine/local-engine';
import { SparkEngine } from '../../spark/spark-engine';
import { finished, root, scratchFolder } from '../support/engine';

export const spark = { address: process.env.SLUICE_TEST_SPARK };

/** With these, a log of a few hundred rows is planned and paged as one with billions is. */
export const AS_IF_LARGE = {
  headRows: 30,
  pieceRows: 300,
  heldRows: 100,
  smallRows: 0,
};

/** Opens a log in both engines for the tests around it, and gives ways to ask both the same. */
export function inBothEngines(paths: () => string[], limits = {}) {
  const scratch = scratchFolder();
  const sides = [];
  let exports = 0;
  beforeAll(async () => {
    const request = { paths: paths(), spark };
    for (const engine of [createEngine({ root, workers: 2 }), new SparkEngine({ root, limits })]) {
      const side = { engine, id: await engine.open(request) };
      sides.push(side);
      const status = await finished(engine, side.id);
      expect(status.failure).toBeNull();
      Object.assign(side, { status });
    }
    log.rows = (await sides[0].engine.rows(sides[0].id, { offset: 0, limit: 10_000 })).rows;
  });
  afterAll(() => Promise.all(sides.map(({ engine }) => engine.dispose())));

  /** Checks that a question gets the same answer from both, and gives it. */
  async function alike(ask, about?) {
    const [local, cluster] = await Promise.all(sides.map(ask));
    expect(cluster, JSON.stringify(about)).toEqual(local);
    return local;
  }
  // Each engine has its own ids.
  const withoutIds = (answer) =>
    answer?.rows ? { ...answer, rows: answer.rows.map((row) => ({ ...row, id: undefined })) } : answer;
  const log = {
    /** Every row, as the local engine has it. */
    rows: [],
    get status() {
      return sides[0].status;
    },
    get cluster() {
      return sides[1];
    },
    filter: (text: string) => parseFilter(text, log.status),
    alike,
    same: (method: string, query) =>
      alike(async ({ engine, id }) => withoutIds(await engine[method](id, query)), { method, ...query }),
    async exported({ engine, id }, request) {
      const path = scratch.path(`export-${++exports}`);
      const result = await engine.export(id, { ...request, path });
      return { ...result, lines: readFileSync(path, 'latin1').split('\n') };
    },
    sameExport: (request) => alike((side) => log.exported(side, request), request),
  };
  return log;
}

export async function sqlAnswer({ engine, id }, text: string, query = {}) {
  return engine.sql(id, { text, zone: 'UTC', ...query });
}

export async function sqlRows(side, text: string, query = {}) {
  const { result, mistake } = await sqlAnswer(side, text, query);
  expect(mistake, text).toBeUndefined();
  return side.engine.sqlRows(side.id, { result: result.id, offset: 0, limit: result.rows });
}
