// The units of durations, and every way that logs, keys and filters spell them.

export const DURATION_UNITS = ['ns', 'us', 'ms', 's'] as const;
export type DurationUnit = (typeof DURATION_UNITS)[number];

export const NANOS: Record<DurationUnit, number> = { ns: 1, us: 1e3, ms: 1e6, s: 1e9 };

/** The last word of each is its full name. */
const SPELLINGS: Record<DurationUnit, string> = {
  ns: 'ns nsec nanos nanosecond nanoseconds',
  us: 'us µs μs usec micros microsec microsecond microseconds',
  ms: 'ms msec msecs millis millisec millisecond milliseconds',
  s: 's sec secs second seconds',
};

const UNITS = new Map(
  DURATION_UNITS.flatMap((unit) => SPELLINGS[unit].split(' ').map((word) => [word, unit] as const)),
);

/** The nanoseconds in each unit that a value can name, in lower case. No log counts bare numbers in the last two. */
export const UNIT_WORDS: ReadonlyMap<string, number> = new Map([
  ...[...UNITS].map(([word, unit]) => [word, NANOS[unit]] as const),
  ...['m', 'min', 'mins', 'minute', 'minutes'].map((word) => [word, 60 * NANOS.s] as const),
  ...['h', 'hour', 'hours'].map((word) => [word, 3600 * NANOS.s] as const),
]);

export const unitNamed = (word: string): DurationUnit | null => UNITS.get(word.toLowerCase()) ?? null;

export const unitTitle = (unit: DurationUnit): string => SPELLINGS[unit].replace(/.* /, '');

/** A pattern for any of `UNIT_WORDS`, the longest first. */
export const ANY_UNIT = [...UNIT_WORDS.keys()].sort((a, b) => b.length - a.length).join('|');

/** Each way to cut a lower-case name such as `latencyinms` into a stem and a unit, the longest unit first. */
export function unitsEnding(name: string): [stem: string, unit: DurationUnit][] {
  return [...UNITS]
    .filter(([word]) => name.endsWith(word))
    .sort(([a], [b]) => b.length - a.length)
    .map(([word, unit]) => [name.slice(0, -word.length).replace(/in$/, ''), unit]);
}

/** Rounded to a nanosecond. A negative amount means "not measured". */
export function toMillis(amount: number, unit: DurationUnit): number | null {
  const nanos = Math.round(amount * NANOS[unit]);
  return amount >= 0 && Number.isFinite(nanos) ? Math.abs(nanos) / 1e6 : null;
}

export const AMOUNT = /^-?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const PART = new RegExp(String.raw`(\d+(?:\.\d+)?) ?(${ANY_UNIT}) ?`, 'y');
const TIME_SPAN = /^(?:(\d{1,5})\.)?(\d\d?):(\d\d):(\d\d(?:\.\d+)?)$/;

export const isAmount = (text: string): boolean => AMOUNT.test(text);

/**
 * Milliseconds for a bare amount in `unit`, for Go's `1m2.5s` or for .NET's `00:00:01.25`.
 * Null is "not measured", and undefined is no duration.
 */
export function durationOf(text: string, unit: DurationUnit): number | null | undefined {
  if (AMOUNT.test(text)) return toMillis(Number(text), unit);
  const span = TIME_SPAN.exec(text);
  if (span) return toMillis(((+(span[1] ?? 0) * 24 + +span[2]) * 60 + +span[3]) * 60 + +span[4], 's');
  let nanos = 0;
  PART.lastIndex = 0;
  do {
    const part = PART.exec(text);
    if (!part) return undefined;
    nanos += +part[1] * (UNIT_WORDS.get(part[2]) ?? NaN);
  } while (PART.lastIndex < text.length);
  return toMillis(nanos, 'ns');
}
