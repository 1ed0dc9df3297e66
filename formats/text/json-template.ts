import type { Slot } from '../../core/fields/key-names';
import { levelOf } from '../../core/fields/levels';
import { epochMillis } from '../../core/time/spellings';
import { extraName } from '../entry';
import type { Role, Step, Template } from '../template';
import type { JsonPair } from './json-scanner';
import { meaningIn } from './record';
import type { Claims, RecordSettings } from './record';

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
function staysAColumn(pair: JsonPair, claims: Claims, settings: RecordSettings): boolean {
  const meaning = meaningIn(settings, pair.key);
  if (!meaning) return true;
  const filled = new Set<Slot>();
  for (const [{ key }, { slot }] of claims) {
    if ((meaningIn(settings, key)?.rank ?? 0) > meaning.rank) continue;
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
  settings: RecordSettings,
): Template | null {
  if (new Set(pairs.map(({ key }) => extraName(key))).size < pairs.length) return null;
  const hasQueryKey = pairs.some(({ key }) => meaningIn(settings, key)?.slot === 'query');
  const steps: Step[] = [];
  let at = 0;
  for (const pair of pairs) {
    if (pair.kind === 'null') continue;
    if (pair.kind === 'nested') return null;
    const claim = claims.get(pair);
    if (!claim && pair.kind !== 'flag' && !staysAColumn(pair, claims, settings)) return null;
    const purpose = claim ? purposeOf(pair, claim.slot, hasQueryKey) : { field: extraName(pair.key) };
    if (!purpose) return null;
    const step: Step = {
      before: line.slice(at, pair.from),
      scan: pair.kind === 'number' || pair.kind === 'flag' ? pair.kind : 'quoted',
      ...purpose,
    };
    if (step.role === 'duration') step.unit = claim?.unit ?? settings.unit;
    steps.push(step);
    at = pair.to;
  }
  return steps.length > 0 ? { steps, end: line.slice(at) } : null;
}
