// Known formats, as data: what their writers mean by values that do not say it themselves.
import type { RecordDialect } from '../record-dialect';
import type { TextFormat } from '../text/text-format';

/** Formats of lines. They are tried before the general ones. */
export const KNOWN_FORMATS: TextFormat[] = [];

/** The dialect of a record with these keys. It depends on nothing but the keys. */
export function dialectOf(keys: readonly string[]): RecordDialect | null {
  void keys;
  return null;
}
