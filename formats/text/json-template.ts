import { STANDARD_FIELDS } from '../../core/fields/fields';
import type { Meaning, Slot } from '../../core/fields/key-names';
import { levelOf } from '../../core/fields/levels';
import { epochMillis } from '../../core/time/spellings';
import { extraName } from '../entry';
import type { Entry } from '../entry';
import type { Role, Step, Template } from '../template';
import type { JsonPair } from './json-scanner';
import type { Pair } from './pairs';
import type { Claims } from './record';
import type { KeyMeaning, RecordPlan } from './record-plan';

const TIME_ROLES: [Role, RegExp][] = [
  ['iso-time', /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d(?:[.,]\d+)?(?:Z|[+-]\d\d:?\d\d)?$/],
  ['clf-time', /^\d\d\/[A-Z][a-z]{2}\/\d{4}:\d\d:\d\d:\d\d [+-]\d{4}$/],
];

const FITS: Partial<Record<Slot, RegExp>> = {
  request: /^[A-Z]+ \/\S* HTTP\/\S+$/,
  target: /^\//,
  path: /^\//,
  method: /^[A-Za-z]+$/,
  client: /^[^,\s]+$/,
  status: /^\d{3}$/,
  bytes: /^\d{1,15}$/,
  duration: /^\d+(?:\.\d+)?$/,
};

/** What the kernel should make of a pair that filled a slot; null if it cannot read it as `entryOf` does. */
function purposeOf(pair: JsonPair, slot: Slot, hasQueryKey: boolean): Pick<Step, 'role' | 'field'> | null {
  const { text } = pair;
  const missing = text === '' || text === '-';
  if (slot === 'time') {
    const role = epochMillis(text) ? 'epoch' : TIME_ROLES.find(([, spelling]) => spelling.test(text))?.[0];
    return role ? { role } : null;
  }
  if (slot === 'level') return missing || levelOf(text) ? { role: 'level' } : null;
  const fits = FITS[slot];
  if (!fits) return pair.kind === 'text' ? { field: slot } : null;
  if (!missing && !fits.test(text)) return null;
  if (slot !== 'path') return { role: slot as Role };
  // Whether a key for the query gets that field depends on the path having no query of its own.
  if (!hasQueryKey) return { role: 'target' };
  return text.includes('?') ? null : { role: 'path' };
}

/** A key that lost its field to a better one stays a column, whatever its value. One that did not fit may not. */
function staysAColumn(pair: JsonPair, claims: Claims, meanings: Map<Pair, Meaning | null>): boolean {
  const meaning = meanings.get(pair);
  if (!meaning) return true;
  const filled = new Set<Slot>();
  for (const [other, { slot }] of claims) {
    if (!meaning.weak && (meanings.get(other)?.rank ?? 0) > meaning.rank) continue;
    filled.add(slot);
    if (slot === 'target' || slot === 'path' || slot === 'request')
      filled.add('path').add('target').add('request');
    if (slot === 'target' || slot === 'request') filled.add('query');
    if (slot === 'request') filled.add('method').add('protocol');
  }
  return filled.has(meaning.slot) || (meaning.weak && !filled.has('method') && !filled.has('status'));
}

/** The skeleton of keys in a line, given which pairs became fields. */
export function jsonTemplate(
  line: string,
  pairs: readonly JsonPair[],
  claims: Claims,
  plan: RecordPlan,
  entry: Entry,
): Template | null {
  if (new Set(pairs.map(({ key }) => extraName(key))).size < pairs.length) return null;
  if (plan.unsettled.length > 0 || plan.dialect?.errorKey) return null;
  const meanings = new Map<Pair, KeyMeaning | null>(pairs.map((pair, at) => [pair, plan.meanings[at]]));
  const hasQueryKey = plan.meanings.some((meaning) => meaning?.slot === 'query');
  const hasOutcome = [...claims.values()].some(({ slot }) => slot === 'level' || slot === 'status');
  const steps: Step[] = [];
  let at = 0;
  for (const pair of pairs) {
    if (pair.kind === 'null') continue;
    if (pair.kind === 'nested') return null;
    const claim = claims.get(pair);
    if (!claim && pair.kind !== 'flag' && !staysAColumn(pair, claims, meanings)) return null;
    const purpose = claim ? purposeOf(pair, claim.slot, hasQueryKey) : { field: extraName(pair.key) };
    if (!purpose) return null;
    const step: Step = {
      before: line.slice(at, pair.from),
      scan: pair.kind === 'number' || pair.kind === 'flag' ? pair.kind : 'quoted',
      ...purpose,
    };
    if (step.role === 'duration') {
      if (!claim?.unit) return null;
      step.unit = claim.unit;
    }
    // The kernel knows levels only by the usual words.
    if (step.role === 'level' && Object.keys(plan.dialect?.levels ?? {}).some(levelOf)) return null;
    if (step.field === 'message') step.plain = hasOutcome ? 'message' : 'message and level';
    if (claim && entry.extra.has(pair.key) && !STANDARD_FIELDS.has(pair.key) && entry.found) {
      // An inferred field keeps its column.
      step.column = pair.key;
    }
    steps.push(step);
    at = pair.to;
  }
  return steps.length > 0 ? { steps, end: line.slice(at) } : null;
}
