// The log inside a wrapper: a container's output, or the messages of syslog.
import { blend } from '../blend';
import type { Blend } from '../blend';
import type { Learnt } from '../detect';
import { Entry } from '../entry';
import type { Environment } from '../format';
import type { Description, TextFormat } from './text-format';

/** A clock without a zone that is further than this from the wrapper's was in some other zone. */
export const CLOCK_TOLERANCE = 10 * 60_000;

const formatOf = (formats: readonly TextFormat[], { name }: Learnt): TextFormat =>
  formats.find((format) => format.name === name) as TextFormat;

export function blendOf(
  formats: readonly TextFormat[],
  parts: readonly Learnt[],
  environment: Environment,
): Blend {
  const readers = parts.map((part) => formatOf(formats, part).reader(part.settings, environment));
  return blend(
    readers,
    readers.filter((_, at) => parts[at].name === 'json'),
  );
}

export function describeAll(formats: readonly TextFormat[], parts: readonly Learnt[]): Description {
  const all = parts.map((part) => formatOf(formats, part).describe?.(part.settings) ?? {});
  return {
    durationUnit: all.find(({ durationUnit }) => durationUnit)?.durationUnit,
    warnings: all.flatMap(({ warnings = [] }) => warnings),
    unitWarning: all.find(({ unitWarning }) => unitWarning)?.unitWarning,
    aliases: Object.fromEntries(all.flatMap(({ aliases = {} }) => Object.entries(aliases))),
  };
}

/** The inner entry, or the text as a message if it is none, with the better of its own time and the wrapper's. */
export function withOuterTime(
  inner: Entry | null,
  text: string,
  outer: { time: number | null; offset: number | null },
): Entry {
  const entry = inner ?? new Entry();
  if (!inner) entry.message = text === '' ? null : text;
  if (outer.time === null) return entry;
  const isOff =
    entry.offset === null &&
    outer.offset !== null &&
    Math.abs((entry.time ?? 0) - outer.time) > CLOCK_TOLERANCE;
  if (entry.time === null || isOff) [entry.time, entry.offset] = [outer.time, outer.offset];
  return entry;
}
