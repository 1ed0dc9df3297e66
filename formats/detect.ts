// Which format a file has is decided by reading a sample of it with each, and counting what comes out.
import { frameRows, isBlank } from './entries';
import type { Reader } from './format';
import { TRACE } from './learn/signs';
import { trialEnvironment } from './text/text-format';
import type { TextFormat } from './text/text-format';

/** A format with what it learnt. It is plain JSON. */
export interface Learnt {
  name: string;
  settings: unknown;
}

/** How one format fared. All counts are of lines. */
interface Trial {
  format: TextFormat;
  reader: Reader;
  /** Those that parse as an entry, and of them those with a time and a level or status. */
  entries: number;
  withTimeAndOutcome: number;
  /** The entries, those without a time counting half: they may be no more than a dump inside another's entry. */
  score: number;
  directives: number;
  /** Those that are nothing to the format, before the first entry and after it. */
  leading: number;
  stray: number;
  /** Those that it takes into the entry above, although they look like no stack trace. */
  swallowed: number;
}

/** A specific format beats a later, more general one if it reads this share of what that one reads. */
const ENOUGH = 0.6;
const RUN = 16;
const THOROUGH_LINES = 400;

/** Stops early once the entries alone make up `enough`, so that the counts are then of the lines so far. */
function tryFormat(format: TextFormat, lines: readonly string[], enough: number): Trial | null {
  const settings = format.learn(lines);
  if (format.suits?.(settings) === false) return null;
  const reader = format.reader(settings, trialEnvironment());
  const trial = {
    format,
    reader,
    entries: 0,
    withTimeAndOutcome: 0,
    score: 0,
    directives: 0,
    leading: 0,
    stray: 0,
    swallowed: 0,
  };
  trial.directives = lines.filter((line) => !isBlank(line)).length;
  for (const row of frameRows(reader, lines)) {
    const entry = row.orphan ? null : reader.parse(row.text);
    if (entry?.time != null && (entry.level ?? entry.status) !== null) trial.withTimeAndOutcome++;
    const before = trial.entries;
    for (let at = row.from; at < row.to; at++) {
      const line = lines[at];
      if (isBlank(line)) continue;
      trial.directives--;
      // Each line of a container's stack trace is in the container's format.
      if (entry && (at === row.from || (!reader.continues?.(line, []) && reader.parse(line))))
        trial.entries++;
      else if (TRACE.test(line) || (entry && reader.directive)) continue;
      else trial[entry ? 'swallowed' : trial.entries > 0 ? 'stray' : 'leading']++;
    }
    trial.score += (trial.entries - before) * (entry?.time === null && !reader.directive ? 0.5 : 1);
    if (trial.score >= enough) return trial;
  }
  if (trial.entries > 0) trial.score += trial.directives;
  return trial;
}

/** Whether this is a log of the format, and not some text in which a few lines happen to parse. */
function isConvincing({
  entries,
  score,
  withTimeAndOutcome,
  directives,
  leading,
  stray,
  swallowed,
}: Trial): boolean {
  if (entries === 0) return directives > 0 && leading === 0;
  if (entries >= leading + stray + swallowed) return true;
  // Some logs give the time a line of its own, above the text.
  if (entries >= 3 && leading === 0 && stray === 0 && swallowed <= 3 * entries && score === entries)
    return true;
  const afterBanner = (entries >= 3 || withTimeAndOutcome >= 2) && entries >= stray + swallowed;
  return afterBanner || (withTimeAndOutcome > 0 && leading <= 3 && stray <= 4 * withTimeAndOutcome);
}

function bestOf(
  formats: readonly TextFormat[],
  lines: readonly string[],
  accepts: (trial: Trial) => boolean,
): Trial | null {
  const trials: Trial[] = [];
  const text = lines.join('\n');
  for (const format of formats) {
    if (format.needs?.test(text) === false) continue;
    // With no rival so far, a format that reads most of the lines has won, whatever the rest are.
    const trial = tryFormat(format, lines, trials.length === 0 ? ENOUGH * lines.length : Infinity);
    if (!trial || !accepts(trial)) continue;
    trials.push(trial);
    // No later format can read enough more.
    if (trial.score >= ENOUGH * lines.length) break;
  }
  const most = Math.max(...trials.map(({ score }) => score));
  return trials.find(({ score }) => score >= ENOUGH * most) ?? null;
}

/** The top, and two runs from further down, in case the top is start-up chatter. */
function sampleOf(lines: readonly string[]): readonly string[] {
  if (lines.length <= 4 * RUN) return lines;
  const middle = Math.max(2 * RUN, (lines.length - RUN) >> 1);
  return [...lines.slice(0, 2 * RUN), ...lines.slice(middle, middle + RUN), ...lines.slice(-RUN)];
}

const unread = (reader: Reader, lines: readonly string[]): string[] =>
  lines.filter((line) => !isBlank(line) && (reader.continues?.(line, []) || !reader.parse(line)));

/** Up to `limit` formats that together read the lines, each judged on what those before it left. */
function cover(
  formats: readonly TextFormat[],
  lines: readonly string[],
  limit: number,
  accepts: (trial: Trial) => boolean,
): Learnt[] {
  const candidates = lines.filter((line) => !TRACE.test(line));
  if (limit === 0 || candidates.length === 0) return [];
  const best = bestOf(formats, sampleOf(candidates), (trial) => !trial.reader.directive && accepts(trial));
  if (!best) return [];
  const { format } = best;
  const settings = format.learn(lines);
  const others = formats.filter((other) => other !== format);
  const rest = unread(format.reader(settings, trialEnvironment()), candidates);
  return [{ name: format.name, settings }, ...cover(others, rest, limit - 1, accepts)];
}

/** The formats of the lines inside a wrapper, where any number of programs may be writing. */
export const detectInner = (formats: readonly TextFormat[], lines: readonly string[]): Learnt[] =>
  cover(formats, lines, 4, ({ entries }) => entries > 0);

/** The main format of a file; null if there is none. Lines of any other are found as they come. */
export function detect(formats: readonly TextFormat[], lines: readonly string[]): Learnt | null {
  const sample = sampleOf(lines);
  let best = bestOf(formats, sample, isConvincing);
  if (!best && sample.length < lines.length) {
    const withoutTraces = lines.filter((line) => line !== '' && !TRACE.test(line));
    best = bestOf(formats, withoutTraces.slice(0, THOROUGH_LINES), isConvincing);
  }
  return best && { name: best.format.name, settings: best.format.learn(lines) };
}
