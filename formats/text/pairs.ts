import type { Value } from '../../core/fields/fields';
import { present } from '../values';

/** One named value of a JSON, logfmt or CSV record. */
export interface Pair {
  key: string;
  /** With quotes and escapes undone. A number is as it was written. */
  text: string;
  /** `untyped`: the format does not tell numbers from text. `nested`: a JSON list or object. */
  kind: 'text' | 'untyped' | 'number' | 'flag' | 'null' | 'nested';
}

const DECIMAL = /^-?(?:0|[1-9]\d{0,14})(?:\.\d{1,15})?$/;

/** A number, unless a double would change its digits. */
function exactNumber(text: string): number | string {
  const number = Number(text);
  const exact = Number.isSafeInteger(number) || (Number.isFinite(number) && /[.eE]/.test(text));
  return exact ? number : text;
}

/** The value of a pair that is kept as a column of its own. */
export function valueOf({ text, kind }: Pair): Value {
  switch (kind) {
    case 'number':
      return exactNumber(text);
    case 'flag':
      return text === 'true';
    case 'null':
      return null;
    case 'untyped':
      // `1.10` may be a version, so only what reads back the same is a number.
      return DECIMAL.test(text) && String(Number(text)) === text ? Number(text) : present(text);
    default:
      return present(text);
  }
}

export function unescapeLogfmt(text: string): string {
  if (!text.includes('\\')) return text;
  try {
    return JSON.parse(`"${text}"`);
  } catch {
    return text.replace(/\\(["\\])/g, '$1');
  }
}
