import { numberOf } from '../../core/fields/numbers';
import type { Value } from '../../core/fields/fields';
import { LEVELS } from '../../core/fields/levels';
import { foldCase, globCasings } from '../../core/filter/letter-case';
import { parseNetwork } from '../../core/filter/network';
import type { Comparison, Test } from '../../core/filter/tree';

type Check = (value: NonNullable<Value>) => boolean;

const lowerCase = (text: string): string => text.toLowerCase();

/** Goes back only to the last `*`, so no glob can take exponential time as a regular expression might. */
function globCheck(glob: string, casing: (text: string) => string): Check {
  const ANY = -1;
  const ONE = -2;
  const pattern = (casing(glob).match(/\\[*?]|[^]/g) ?? []).map((part) =>
    part === '*' ? ANY : part === '?' ? ONE : part.charCodeAt(part.length - 1),
  );
  return (value) => {
    const text = casing(String(value));
    let step = 0;
    for (let at = 0, star = -1, resume = 0; at < text.length;) {
      if (pattern[step] === ANY) {
        if (++step === pattern.length) return true;
        star = step;
        resume = at;
      } else if (pattern[step] === ONE || pattern[step] === text.charCodeAt(at)) {
        at += pattern[step++] === ONE && (text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1;
      } else if (star < 0) return false;
      else {
        step = star;
        at = ++resume;
      }
    }
    while (pattern[step] === ANY) step++;
    return step === pattern.length;
  };
}

const HOLDS: Record<Comparison, <T>(a: T, b: T) => boolean> = {
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};

const INTEGER = /^-?\d+$/;

function comparisonCheck(field: string, comparison: Comparison, bound: number | string): Check {
  const holds = HOLDS[comparison];
  if (field === 'level') return (value) => holds((LEVELS as readonly Value[]).indexOf(value), bound);
  if (typeof bound === 'number') return (value) => holds(numberOf(value), bound);
  if (INTEGER.test(bound))
    return (value) => INTEGER.test(String(value)) && holds(BigInt(value), BigInt(bound));
  return (value) => holds(String(value), bound);
}

function checkOf(field: string, test: Test): Check {
  switch (test.is) {
    case 'present':
      return () => true;
    case 'exactly': {
      const text = String(test.value);
      return (value) => String(value) === text;
    }
    case 'text': {
      const text = foldCase(test.text);
      // A column of numbers holds 1.5 where the log and the user wrote 1.50.
      const number = text.includes('.') ? numberOf(text) : NaN;
      return (value) => value === number || foldCase(String(value)) === text;
    }
    case 'glob': {
      const checks = globCasings(test.glob, foldCase, lowerCase).map((casing) =>
        globCheck(test.glob, casing),
      );
      return (value) => checks.some((check) => check(value));
    }
    case 'network': {
      const holds = parseNetwork(test.network);
      return (value) => value === test.network || (holds?.(String(value)) ?? false);
    }
    case 'regex': {
      const regex = new RegExp(test.source, test.ignoreCase ? 'i' : '');
      return (value) => regex.test(field === 'time' ? new Date(Number(value)).toISOString() : String(value));
    }
    case 'compare':
      return comparisonCheck(field, test.comparison, test.value);
    case 'within':
      return (value) => numberOf(value) >= test.from && numberOf(value) < test.to;
  }
}

/** Whether a field's value passes one of the tests. */
export function valueTest(field: string, tests: Test[]): (value: Value) => boolean {
  const checks = tests.map((test) => checkOf(field, test));
  return (value) => value !== null && checks.some((check) => check(value));
}
