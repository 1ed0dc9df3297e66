import fc from 'fast-check';
import { expect, it } from 'vitest';
import { quotedName, sqlFields } from '../../../core/api/sql';
import { READY_QUERIES } from '../../../core/sql/ready-queries';
import { scratchFolder } from '../../support/engine';
import { KINDS, makeLog } from '../../support/logs';
import { iisLog } from '../../window/logs';
import { withSql } from './ask';

const scratch = scratchFolder();

it.each(KINDS)('holds every value of a damaged %s log as the window shows it', (kind) =>
  withSql(
    scratch.write(kind, makeLog(kind, { entries: 600, damaged: 0.2 })),
    async ({ status, rows, ask }) => {
      const columns = sqlFields(status.fields);
      const text = (value) => (value == null ? null : String(value));
      const shown = (await rows()).map(({ fields }) => columns.map(({ field }) => text(fields[field])));
      const all = await ask('FROM logs');
      expect(all.map((row) => row.map(text))).toEqual(shown);
      expect(await ask(`SELECT ${columns.map(({ name }) => quotedName(name))} FROM all_logs`)).toEqual(all);
    },
    { shardBytes: 20_000, request: { format: kind === 'application' ? undefined : kind } },
  ),
);

const comparison = fc.constantFrom('<', '<=', '>', '>=');
/** A filter's term, and the condition that says the same in SQL. */
const term = (rows) => {
  const valueOf = (field) =>
    fc.constantFrom(...rows.map(({ fields }) => fields[field]).filter((value) => value != null));
  const compared = ['status', 'bytes', 'duration', 'line'].map((field) =>
    fc
      .tuple(comparison, valueOf(field))
      .map(([is, value]) => [`${field}${is}${value}`, `${field} ${is} ${value}`]),
  );
  const equal = ['method', 'client', 'path', 'route'].map((field) =>
    valueOf(field)
      .filter((value) => /^[\w./:-]+$/.test(value))
      .map((value) => [`${field}:"${value}"`, `lower(${field}) = lower('${value}')`]),
  );
  const timed = fc.tuple(fc.constantFrom('<', '>='), valueOf('time')).map(([is, time]) => {
    const minute = new Date(time).toISOString().slice(0, 16);
    return [`time${is}${minute}`, `time ${is} '${minute}:00'`];
  });
  const fixed = fc.constantFrom(
    ['is:error', 'error'],
    ['is:unparsed', "parse = 'unparsed'"],
    ['is:repaired', "parse = 'repaired'"],
    ['status:5xx', 'status // 100 = 5'],
    ['has:referrer', 'referrer IS NOT NULL'],
    ['has:query', 'query IS NOT NULL'],
    ['path:/api/*', "path ILIKE '/api/%'"],
    ['agent~"bot|curl"', "regexp_matches(agent, 'bot|curl', 'i')"],
  );
  return fc
    .oneof(...compared, ...equal, timed, fixed, fixed)
    .map(([text, sql]) => [text, `coalesce(${sql}, false)`]);
};

it('selects the same rows for a random filter as the engine does', () =>
  withSql(
    scratch.write('filtered', makeLog('w3c', { entries: 1500, damaged: 0.1 })),
    async ({ rows, filter, ask }) => {
      const leaf = term(await rows());
      const { tree } = fc.letrec((tie) => ({
        tree: fc.oneof(
          { maxDepth: 3 },
          leaf,
          tie('tree').map(([text, sql]) => [`NOT (${text})`, `NOT (${sql})`]),
          fc
            .tuple(tie('tree'), fc.boolean(), tie('tree'))
            .map(([a, both, b]) => [
              `(${a[0]})${both ? ' ' : ' OR '}(${b[0]})`,
              `(${a[1]}) ${both ? 'AND' : 'OR'} (${b[1]})`,
            ]),
        ),
      }));
      const property = fc.asyncProperty(tree, async ([text, sql]) => {
        const query = { filter: filter(text) };
        const lines = (await rows(query)).map(({ fields }) => [fields.line]);
        expect(await ask('SELECT line FROM logs', query)).toEqual(lines);
        expect(await ask(`SELECT line FROM all_logs WHERE ${sql}`, query)).toEqual(lines);
      });
      await fc.assert(property, { seed: 7, numRuns: 50, endOnFailure: true });
    },
    { shardBytes: 30_000, request: { format: 'w3c' } },
  ));

it('begins days where the window does, in any zone, and gives its percentiles', () =>
  withSql(scratch.write('days', iisLog(3000)), async ({ engine, id, ask, result, filter }) => {
    for (const zone of ['UTC', '-04:00', '+05:30', '+05:45', 'Australia/Adelaide', 'local']) {
      const { groups } = await engine.group(id, { by: ['day'], zone, sort: 'key', measures: ['clients'] });
      const days = await ask("SELECT date_trunc('day', time), count(*) FROM logs GROUP BY ALL ORDER BY 1", {
        zone,
      });
      expect(days).toEqual(groups.map(({ key, count }) => [key[0], count]));
      const ready = await ask(READY_QUERIES.dailyClients.text, { zone });
      expect(ready.map((row) => row.slice(1))).toEqual(groups.map(({ count, clients }) => [count, clients]));
    }
    expect((await result('SELECT 1', { zone: '+01:07' })).warning).toContain('no zone +01:07');

    for (const text of ['duration<=7', 'duration<=100', 'duration<998']) {
      const query = { filter: filter(text) };
      const { p50, p95, p99 } = (await engine.summary(id, query)).duration;
      const [[found]] = await ask('SELECT quantile_disc(duration, [0.5, 0.95, 0.99]) FROM logs', query);
      expect(JSON.parse(found)).toEqual([p50, p95, p99]);
    }
  }));
