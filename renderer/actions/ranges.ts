import type { HistogramBar } from '../../core/api/queries';
import type { OpenLog } from '../state/open-log';
import { joinClauses } from '../text/clauses';
import type { TypedClause } from '../text/clauses';
import { rangeTerms } from '../text/number-terms';
import { navigate } from './navigation';

export type Side = 'lower' | 'upper';

export interface Limit {
  clause: TypedClause;
  value: number;
}

/** The clauses that limit a numeric field on one side, the tightest first. */
export function limitsOn(clauses: TypedClause[], field: string, side: Side): Limit[] {
  const limits = clauses.flatMap((clause): Limit[] => {
    const { filter } = clause;
    if (filter.kind !== 'field' || filter.field !== field || filter.tests.length !== 1) return [];
    const [test] = filter.tests;
    if (test.is !== 'compare' || typeof test.value !== 'number') return [];
    return test.comparison.startsWith('>') === (side === 'lower') ? [{ clause, value: test.value }] : [];
  });
  return limits.sort((a, b) => (side === 'lower' ? b.value - a.value : a.value - b.value));
}

/** Puts a term in the place of a side's limits. An empty one lifts them, and a side that is not given stays. */
export function setLimits(log: OpenLog, field: string, terms: Partial<Record<Side, string>>): void {
  const { clauses } = log.state.parsed;
  const sides = (['lower', 'upper'] as const).filter((side) => terms[side] !== undefined);
  const old = sides.flatMap((side) => limitsOn(clauses, field, side)).map(({ clause }) => clause);
  const kept = clauses.filter((clause) => !old.includes(clause)).map(({ text }) => text);
  navigate(log, { filter: joinClauses([...kept, ...sides.flatMap((side) => terms[side] || [])]) });
}

/** Keeps the entries of some bars. A bar may reach past a limit, which then stays, or the count would not be the bar's. */
export function narrowToBars(log: OpenLog, field: string, { from, to }: Omit<HistogramBar, 'count'>): void {
  const [[lower], [upper]] = (['lower', 'upper'] as const).map((side) =>
    limitsOn(log.state.parsed.clauses, field, side),
  );
  const [atLeast, under] = rangeTerms(field, { from, to });
  setLimits(log, field, {
    lower: lower && lower.value >= from ? undefined : atLeast,
    upper: upper && upper.value < to ? undefined : under,
  });
}
