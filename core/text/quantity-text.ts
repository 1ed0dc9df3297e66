let whole: Intl.NumberFormat | undefined;

/** The format is made when first needed, since the first one of a thread takes some 15 ms. */
export const formatCount = (count: number): string =>
  (whole ??= new Intl.NumberFormat('en-US', { maximumFractionDigits: 0 })).format(count);

export const countOf = (count: number, one: string, many = `${one}s`): string =>
  `${formatCount(count)} ${count === 1 ? one : many}`;

const threeDigits = (value: number): number => Number(value.toPrecision(3));

/** Rounding may carry a number past the largest double. */
const finite = (rounded: string, value: number): number =>
  Number.isFinite(Number(rounded)) ? Number(rounded) : value;

/** In the largest unit that leaves at least 1, after rounding. */
function scaled(value: number, units: [size: number, name: string][]): string {
  const [size, name] = units.filter(([size]) => Math.abs(threeDigits(value / size)) >= 1).at(-1) ?? units[0];
  return `${threeDigits(value / size)}${name}`;
}

const thousands = (...names: string[]): [number, string][] => names.map((name, at) => [1000 ** at, name]);

export const formatCompact = (count: number): string => scaled(count, thousands('', 'k', 'M', 'B'));

/** Decimal units, as in filters. */
export const formatBytes = (bytes: number): string =>
  scaled(bytes, thousands(' B', ' kB', ' MB', ' GB', ' TB'));

export function formatDuration(millis: number): string {
  if (millis === 0) return '0 ms';
  return scaled(millis, [
    [0.001, ' µs'],
    [1, ' ms'],
    [1000, ' s'],
    [60_000, ' min'],
    [3_600_000, ' h'],
  ]);
}

/** For a number whose unit is unknown: five digits, or all those before the point. */
export const roundNumber = (value: number): number =>
  Math.abs(value) >= 1e4 && Math.abs(value) < 1e15 ? Math.round(value) : finite(value.toPrecision(5), value);

/** Any number, as it is. Only those whose digits could not be counted at a glance get an exponent. */
export function formatNumber(value: number): string {
  const size = Math.abs(value);
  if (size >= 1e15 || (size < 1e-4 && size > 0)) return value.toExponential().replace('e+', 'e');
  return String(value).replace(/\d+/, (digits) => formatCount(Number(digits)));
}

/** Any number in a few characters, for a scale. */
export function formatShortNumber(value: number): string {
  const size = Math.abs(value);
  if (size >= 1e12 || (size < 0.001 && size > 0)) return value.toExponential(1).replace(/\.0|\+/g, '');
  return formatCompact(value);
}

export function formatShare(share: number): string {
  if (share > 0 && share < 0.001) return '<0.1%';
  if (share < 1 && share > 0.999) return '>99.9%';
  return `${Number((share * 100).toFixed(1))}%`;
}
