// Filter terms and labels for the numbers of any field.
import type { Distribution, HistogramBar } from '../../core/api/queries';
import { fieldType } from '../../core/fields/fields';
import type { Comparison } from '../../core/filter/tree';
import { writeFieldName } from '../../core/filter/write';
import { formatBytes, formatDuration, formatNumber, formatShortNumber, roundNumber } from './quantities';

/** As a filter reads it: an exponent has at most two digits there, and a long integer would be compared as text. */
function writeNumber(value: number): string {
  const [mantissa, power] = Math.abs(value).toExponential().split('e');
  const [sign, digits, exponent] = [value < 0 ? '-' : '', mantissa.replace('.', ''), Number(power)];
  if (exponent > -7 && exponent < 15) return String(value);
  if (Math.abs(exponent) < 100) return `${sign}${mantissa}e${exponent}`;
  return (
    sign +
    (exponent > 0 ? `${digits.padEnd(exponent - 98, '0')}e99` : `0.${'0'.repeat(-exponent - 1)}${digits}`)
  );
}

export const boundTerm = (field: string, comparison: Comparison, value: number): string =>
  `${writeFieldName(field)}${comparison}${writeNumber(value)}${field === 'duration' ? 'ms' : ''}`;

/** The two terms that keep the entries of a bar, or of several. */
export const rangeTerms = (field: string, { from, to }: Omit<HistogramBar, 'count'>): [string, string] => [
  boundTerm(field, '>=', from),
  boundTerm(field, to === Number.MAX_VALUE ? '<=' : '<', to),
];

const WITH_UNIT: Record<string, ((value: number) => string) | undefined> = {
  duration: formatDuration,
  bytes: formatBytes,
};

/** An average or percentile of the field. */
export const formatMeasure = (field: string, value: number): string =>
  WITH_UNIT[fieldType(field)]?.(value) ?? formatNumber(roundNumber(value));

export const formatMeasureTick = (field: string, value: number): string =>
  (WITH_UNIT[fieldType(field)] ?? formatShortNumber)(value);

/** Names some bars. Whole numbers are named by the first and last that the bars hold. */
export function formatBars(
  field: string,
  { from, to }: Omit<HistogramBar, 'count'>,
  { isWhole, stats }: Pick<Distribution, 'isWhole' | 'stats'>,
): string {
  const withUnit = WITH_UNIT[fieldType(field)];
  if (withUnit && withUnit(from) !== withUnit(to)) return `${withUnit(from)} – ${withUnit(to)}`;
  if (stats && stats.min === stats.max) return formatNumber(stats.min);
  const last = isWhole && Number.isSafeInteger(to) ? to - 1 : to;
  return last === from
    ? formatNumber(from)
    : `${formatNumber(from)} ${from < 0 ? 'to' : '–'} ${formatNumber(last)}`;
}
