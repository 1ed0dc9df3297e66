import type { Value } from '../../core/fields/fields';
import type { CodedColumn } from './column-kinds';
import { MergedValues } from './merged-values';

const MOST_KEPT = 12;
const kept = new Map<string, MergedValues>();

/** `key` names the derivation and the codes that it starts from. */
export function derived(key: string, base: CodedColumn, derive: (value: Value) => Value): CodedColumn {
  const merged = kept.get(key) ?? new MergedValues();
  if (kept.size >= MOST_KEPT && !kept.has(key)) kept.clear();
  kept.set(key, merged);
  merged.update(base.size, (code) => derive((base.valueOnce ?? base.value)(code)));
  return {
    size: base.size,
    codes: base.codes,
    merged,
    value: (code) => merged.values[merged.numberOf(code)],
  };
}
