import { setImmediate as nextTurn } from 'node:timers/promises';
import { derivableFrom, derivationOf, deriveFrom, loadDerivations } from '../../core/fields/fields';
import type { Derivation } from '../../core/fields/fields';
import { formatCount } from '../../core/text/quantity-text';
import type { Work } from '../../engine/tasks/growing-cache';
import type { Session } from '../client/session';
import type { ParsedTable } from '../parsed-table';
import { quoted } from '../sql-text';
import { newViewName } from './cached-view';
import type { Limits } from './tuning';

interface JoinedLog {
  session: Session;
  table: ParsedTable;
  limits: Limits;
  warn(warning: string): void;
}

/** The column in which the join gives a derived field, as text. */
export const joinedColumn = (field: string): string => `sluice_${field}`;

/**
 * Fields are derived only on this machine. So the cluster is sent what each distinct value of `from` gives,
 * and this is the join that adds it.
 */
export async function derivedJoin(log: JoinedLog, from: string, work: Work): Promise<string> {
  const { mostDerived } = log.limits;
  const fields = derivableFrom([from]);
  const derivations = fields.map((field) => derivationOf(field) as Derivation);
  const longest = Math.max(...derivations.map(({ longest = Infinity }) => longest));
  const key = longest === Infinity ? quoted(from) : `left(${quoted(from)}, ${longest})`;
  const [{ rows }] = await Promise.all([
    log.session.query(
      `SELECT ${key} FROM ${log.table.view} WHERE ${quoted(from)} IS NOT NULL GROUP BY 1 ORDER BY count(*) DESC, 1 LIMIT ${mostDerived + 1}`,
      work,
    ),
    loadDerivations(fields),
  ]);
  const table: (string | null)[][] = [];
  for (const [value] of rows.slice(0, mostDerived) as string[][]) {
    table.push([
      value,
      ...derivations.map((derivation) => deriveFrom(derivation, value)?.toString() ?? null),
    ]);
    if (table.length % 200 === 0) await nextTurn();
    work.signal.throwIfAborted();
  }
  const view = newViewName('derived');
  await log.session.upload(view, [from, ...fields].map(joinedColumn), table, work);
  if (rows.length > mostDerived) {
    const names = new Intl.ListFormat('en-GB').format(fields);
    log.warn(
      `The log has over ${formatCount(mostDerived)} different ${from}s. Filters, groups and SQL know the ${names} of the commonest only.`,
    );
  }
  return `LEFT JOIN (SELECT /*+ BROADCAST */ * FROM ${view}) ON ${key} = ${joinedColumn(from)}`;
}
