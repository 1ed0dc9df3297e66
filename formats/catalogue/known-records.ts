// Recognises the writer of a JSON, logfmt or CSV record by its keys, under whatever wrapper they lie.
import type { Value } from '../../core/fields/fields';
import { plainKey } from '../../core/fields/key-names';
import type { Slot } from '../../core/fields/key-names';
import type { RecordDialect } from '../record-dialect';

/** Keys are in `plainKey`'s spelling, and a text lists them with spaces between. */
export interface KnownRecords extends Omit<RecordDialect, 'keys'> {
  /** A record is of this dialect if it has all the keys of one of these lists. One with a dot must be spelt just so. */
  signs: string[];
  /** The keys that give each field, best first. */
  fields: Partial<Record<Slot, string>>;
  /** Keys that only sound like a field. */
  columns?: string;
  /** All other keys of nested objects are data, such as the parameters of a call, whatever they are named. */
  nestsData?: boolean;
  /** A key that has a value only where the entry is an error. */
  errorKey?: string;
  /** Logs of one entry. */
  samples: { text: string; expect: Record<string, Value> }[];
}

/** Azure Monitor adds a column's type to its name, and its portal the zone. */
const AZURE_SUFFIX = /_[sdbgt]$| \[[\w ]+\]$/;
const LONGEST_KEY = 200;
const MAX_WRAPPERS = 4;

const listOf = (names = ''): string[] => names.match(/\S+/g) ?? [];

/** For each wrapper, '' among them, the keys below it by their plain names there. */
function keysByWrapper(keys: readonly string[]): Map<string, Map<string, string>> {
  const wrappers = new Map<string, Map<string, string>>();
  for (const key of keys) {
    if (key.length > LONGEST_KEY) continue;
    const steps = key.replace(AZURE_SUFFIX, '').split('.');
    const plain = steps.map(plainKey);
    for (let depth = 0, wrapper = ''; depth < steps.length && depth <= MAX_WRAPPERS; depth++) {
      const below = wrappers.get(wrapper) ?? new Map<string, string>();
      wrappers.set(wrapper, below.set(plain.slice(depth).join(''), key));
      wrapper += `${steps[depth]}.`;
    }
  }
  return wrappers;
}

function dialectFor(known: KnownRecords, wrapper: string, below: Map<string, string>): RecordDialect {
  const { title, unit, levels } = known;
  const meanings = new Map<string, Slot | null>();
  const give = (key: string | undefined, slot: Slot | null): void => {
    if (key !== undefined && !meanings.has(plainKey(key))) meanings.set(plainKey(key), slot);
  };
  const order = [...below.keys()];
  for (const [slot, names] of Object.entries(known.fields)) {
    // A field takes the first value of the record that fits, so a worse key must not stand before a better one.
    let last = -1;
    for (const name of listOf(names)) {
      const at = order.indexOf(name);
      give(below.get(name), at > last ? (slot as Slot) : null);
      last = Math.max(last, at);
    }
  }
  for (const name of listOf(known.columns)) give(below.get(name), null);
  if (known.nestsData)
    for (const key of below.values()) if (key.includes('.', wrapper.length)) give(key, null);
  return {
    title,
    keys: Object.fromEntries(meanings),
    unit,
    levels,
    errorKey: below.get(known.errorKey ?? ''),
  };
}

const has = (below: Map<string, string>, wrapper: string, name: string): boolean =>
  name.includes('.') ? below.get(name.replaceAll('.', '')) === wrapper + name : below.has(name);

/** Of two dialects that fit, the earlier wins. */
export function dialectFinder(
  all: readonly KnownRecords[],
): (keys: readonly string[]) => RecordDialect | null {
  let signs: { known: KnownRecords; names: string[] }[] | undefined;
  return (keys) => {
    signs ??= all.flatMap((known) => known.signs.map((sign) => ({ known, names: listOf(sign) })));
    const wrappers = [...keysByWrapper(keys)];
    for (const { known, names } of signs)
      for (const [wrapper, below] of wrappers)
        if (names.every((name) => has(below, wrapper, name))) return dialectFor(known, wrapper, below);
    return null;
  };
}
