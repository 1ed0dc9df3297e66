import { meaningOf } from '../../core/fields/key-names';
import { scanJson } from './json-scanner';
import type { Pair } from './pairs';

/** The pairs of the JSON objects that these keys hold as text, each under its key's name. */
export function nestedPairs(pairs: readonly Pair[], keys: readonly string[] | undefined): Pair[] {
  if (!keys?.length) return [];
  return pairs.flatMap(({ key, text, kind }) =>
    kind !== 'nested' && keys.includes(key)
      ? (scanJson(text)?.pairs.map((pair) => ({ ...pair, key: `${key}.${pair.key}` })) ?? [])
      : [],
  );
}

/** A message that is JSON is read as an entry of its own instead. */
export const learnNested = (records: readonly (readonly Pair[])[]): string[] => [
  ...new Set(
    records.flatMap((pairs) =>
      pairs.flatMap(({ key, text, kind }) =>
        kind !== 'nested' && text.startsWith('{"') && meaningOf(key)?.slot !== 'message' && scanJson(text)
          ? key
          : [],
      ),
    ),
  ),
];
