import { expect } from 'vitest';
import { withLog } from '../../support/engine';

/** Opens a log, and hands `use` ways to query it as well. */
export function withSql(paths, use, options = {}) {
  return withLog(
    paths,
    (log) => {
      const { engine, id, status } = log;
      const answer = (text, query = {}) => engine.sql(id, { text, zone: status.zone, ...query });
      const result = async (text, query = {}) => {
        const { result, mistake } = await answer(text, query);
        expect(mistake).toBeUndefined();
        return result;
      };
      const ask = async (text, query = {}) => {
        const { id: held, rows } = await result(text, query);
        return engine.sqlRows(id, { result: held, offset: 0, limit: rows });
      };
      return use({ ...log, answer, result, ask });
    },
    options,
  );
}

export const jsonLines = (records) =>
  records.map((record) => `${typeof record === 'string' ? record : JSON.stringify(record)}\n`).join('');
