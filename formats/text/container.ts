import { stampAt } from '../../core/time/spellings';
import { detectInner } from '../detect';
import type { Learnt } from '../detect';
import { cleanLine, isBlank } from '../entries';
import type { Entry } from '../entry';
import type { Environment, Reader } from '../format';
import { isEntry } from '../learn/inside';
import type { FurtherTemplate, Template } from '../template';
import { Cutter } from '../templates/cutter';
import type { Steps } from '../templates/cutter';
import { looseMessageSteps } from '../templates/loose-message';
import { hasTime } from '../templates/wrapping';
import { app } from './app';
import { APP_GROUP } from './app-further';
import { entryFold } from './entry-fold';
import type { Envelope, Wrapped } from './envelopes';
import { blendOf, CLOCK_TOLERANCE, describeAll, withOuterTime } from './inner';
import { json } from './json';
import { trialEnvironment } from './text-format';
import type { TextFormat } from './text-format';

interface ContainerSettings {
  parts: Learnt[];
  /** False where a shipper has taken off the line ends, so that every line would seem cut. */
  joins: boolean;
  confirmed: boolean;
}

/** The program's own lines so far. */
interface Unwrapped {
  first: Wrapped;
  lines: string[];
  /** The pieces of a line whose end is yet to come. */
  pending: string | null;
}

const TRACE_LINE = /^(?:\t| {2}|Caused by: )/;
/** Text that comes this many milliseconds after an entry began is no part of it. */
const LONGEST_ENTRY = 60_000;

function append(state: Unwrapped | null, wrapped: Wrapped, joins: boolean): Unwrapped {
  const next = state ?? { first: wrapped, lines: [], pending: null };
  const text = (next.pending ?? '') + wrapped.text;
  next.pending = wrapped.partial && joins ? text : null;
  if (next.pending === null) next.lines.push(cleanLine(text));
  return next;
}

function learn(
  envelope: Envelope,
  formats: readonly TextFormat[],
  sample: readonly string[],
): ContainerSettings {
  const wrapped = sample.flatMap((line) => envelope.unwrap(line) ?? []);
  if (wrapped.length === 0) return { parts: [], joins: true, confirmed: false };
  const joins = wrapped.some(({ partial, text }) => !partial || text.length >= 8192);
  const { lines } = wrapped.reduce((state, next) => append(state, next, joins), {
    first: wrapped[0],
    lines: [],
    pending: null,
  } as Unwrapped);
  const parts = detectInner(formats, lines);
  const inner = blendOf(formats, parts, trialEnvironment());
  const isLog = (line: string): boolean => line[0] === '{' || inner.parse(line)?.time != null;
  const confirmed = wrapped.some(envelope.isDistinct) || lines.filter(isLog).length > lines.length / 3;
  // A program may print nothing but a banner in the sample, and begin its log later.
  for (const format of [json, app] as TextFormat[])
    if (!parts.some(({ name }) => name === format.name))
      parts.push({ name: format.name, settings: format.learn([]) });
  return { parts, joins, confirmed };
}

/** Framing and parsing ask for each line three times, in turns with its neighbour. */
function remembering(unwrap: Envelope['unwrap']): Envelope['unwrap'] {
  let newer = { line: '', wrapped: unwrap('') };
  let older = newer;
  return (line) => {
    if (line === older.line) return older.wrapped;
    if (line !== newer.line) [older, newer] = [newer, { line, wrapped: unwrap(line) }];
    return newer.wrapped;
  };
}

const EMPTY_LINE: FurtherTemplate = { steps: [], end: '', group: APP_GROUP };

function wrap(
  envelope: Envelope,
  line: string,
  wrapped: Wrapped,
  inner: Steps,
  outer: boolean,
): Steps | null {
  const cut = new Cutter(line);
  return envelope.cut(cut, wrapped, inner, outer) ? cut.finish() : null;
}

/** An indented or blank line would join any entry. */
const strayTemplate = (message: Steps | null): Template | null =>
  message && {
    steps: [{ before: '', scan: 'not', chars: String.raw`\s` }, ...message.steps],
    end: message.end,
    isStray: true,
  };

function containerReader(
  envelope: Envelope,
  formats: readonly TextFormat[],
  { parts, joins }: ContainerSettings,
  environment: Environment,
): Reader {
  const inner = blendOf(formats, parts, environment);
  const unwrap = remembering(envelope.unwrap);
  const add = (state: Unwrapped | null, line: string): Unwrapped | null => {
    const wrapped = unwrap(line);
    return wrapped ? append(state, wrapped, joins) : state;
  };
  const unwrapped = entryFold(null, add);
  const isOfNoFormat = (lines: readonly string[]): boolean => inner.continues(lines[0], []);
  const parse = (text: string): Entry | null => {
    const state = text.split('\n').reduce(add, null);
    if (!state) return null;
    const { first, lines, pending } = state;
    if (pending !== null) lines.push(cleanLine(pending));
    while (lines.length > 1 && isBlank(lines[lines.length - 1])) lines.pop();
    const own = lines.join('\n');
    const stamp = first.time === undefined ? null : stampAt(first.time, 0, environment);
    const entry = withOuterTime(
      isBlank(own) ? null : inner.parse(own),
      own,
      stamp ?? { time: null, offset: null },
    );
    if (pending !== null) entry.repair('a line that was cut and never finished');
    for (const [name, value] of first.columns) entry.keep(entry.extra.has(name) ? `_${name}` : name, value);
    return entry;
  };
  return {
    continues(line, entry) {
      const state = entry.length > 0 ? unwrapped(entry) : null;
      const next = state && unwrap(line);
      if (!next || next.source !== state.first.source) return false;
      if (state.pending !== null) return true;
      const text = cleanLine(next.text);
      // The start of a cut line of JSON parses as nothing, but is no part of a stack trace.
      if (next.partial && joins && text[0] === '{') return false;
      // A blank line is no row of its own, unless nothing stands above it.
      if (isBlank(text)) return true;
      if (TRACE_LINE.test(text)) return inner.continues(text, state.lines) || isOfNoFormat(state.lines);
      if (!inner.continues(text, state.lines)) return false;
      return !(Date.parse(next.time ?? '') - Date.parse(state.first.time ?? '') > LONGEST_ENTRY);
    },
    parse,
    template(line) {
      const wrapped = unwrap(line);
      const text = cleanLine(wrapped?.text ?? '');
      const entry =
        wrapped && !wrapped.partial && !isBlank(text) && !TRACE_LINE.test(text) ? parse(line) : null;
      if (!wrapped || !entry) return null;
      const parsed = inner.parse(text);
      const loose = { text, entry, reread: () => entry, isContested: true, seeksLevel: false };
      // Text that is no entry of its own would join an application's entry above it.
      const own: Template | null = parsed
        ? isEntry(parsed)
          ? inner.template(text)
          : null
        : strayTemplate(looseMessageSteps(loose, environment));
      if (!own || own.outer || wrapped.columns.some(([name]) => parsed?.extra.has(name))) return null;
      const outer = hasTime(own);
      const steps = wrap(envelope, line, wrapped, own, outer);
      const rule = outer && wrapped.time ? ({ gives: 'time', within: CLOCK_TOLERANCE } as const) : undefined;
      return (
        steps && {
          ...steps,
          outer: rule,
          isStray: own.isStray,
          hasUsualMethod: own.hasUsualMethod,
          group: own.group && `${wrapped.source} ${own.group}`,
        }
      );
    },
    furtherTemplate(line) {
      const wrapped = unwrap(line);
      const text = cleanLine(wrapped?.text ?? '');
      const own = !wrapped || wrapped.partial ? null : text === '' ? EMPTY_LINE : inner.furtherTemplate(text);
      const steps = wrapped && own && wrap(envelope, line, wrapped, own, true);
      const within = wrapped?.time && text !== '' && !TRACE_LINE.test(text) ? LONGEST_ENTRY : undefined;
      return steps ? { ...own, ...steps, group: `${wrapped.source} ${own.group}`, within } : null;
    },
  };
}

/** The format of an envelope around any of `formats`. */
export const containerAround = (
  envelope: Envelope,
  formats: readonly TextFormat[],
): TextFormat<ContainerSettings> => ({
  name: envelope.name,
  title: envelope.title,
  samples: envelope.samples,
  learn: (lines) => learn(envelope, formats, lines),
  reader: (settings, environment) => containerReader(envelope, formats, settings, environment),
  describe: ({ parts }) => describeAll(formats, parts),
  suits: ({ confirmed }) => confirmed,
});
