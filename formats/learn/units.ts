// The unit of a duration that nothing names.
import { isSecondsByCustom } from '../../core/fields/key-names';
import type { UnitGuess } from '../facts';

/** An example of a unit is the amount, and then these hints at who wrote it. */
export const unitExample = (amount: string, keys: readonly string[]): string =>
  [amount, ...['msg', 'ts'].filter((key) => keys.includes(key))].join(' ');

/** zap writes seconds with a fraction, slog and logrus whole nanoseconds, and most others milliseconds. */
export function guessUnit(key: string, examples: readonly string[]): UnitGuess {
  const amounts = examples.map((example) => example.split(' ')[0]);
  const has = (hint: string): boolean => examples.some((example) => example.includes(` ${hint}`));
  if (isSecondsByCustom(key, amounts)) return { unit: 's', isSure: true };
  const sizes = amounts.map(Number).sort((a, b) => a - b);
  const median = sizes[sizes.length >> 1];
  const isSeconds = median < 1 || (has('ts') && amounts.some((amount) => /\.\d{7}/.test(amount)));
  const whole = median >= 100_000 && has('msg') ? 'ns' : 'ms';
  return { unit: sizes.every(Number.isInteger) ? whole : isSeconds ? 's' : 'ms', isSure: false };
}
