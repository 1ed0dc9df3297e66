// The template of a line of JSON, logfmt, LTSV or CSV, with what its message holds.
import { levelOf } from '../../core/fields/levels';
import { firstLine } from '../entries';
import type { Entry } from '../entry';
import type { Environment } from '../format';
import { BARE_SIGNS, lacksSigns } from '../learn/signs';
import type { Sign } from '../learn/signs';
import type { OuterRule, Purpose, Template } from '../template';
import { CLOCK_TOLERANCE } from '../text/inner';
import { scanJson } from '../text/json-scanner';
import { findLevel } from '../text/levels';
import { nestedPairs } from '../text/nested-json';
import type { Pair } from '../text/pairs';
import { readRecord } from '../text/record';
import type { RecordSettings } from '../text/record-plan';
import { allSteps, Cutter, withSteps } from './cutter';
import type { Steps } from './cutter';
import { cutFreeText } from './free-text';
import { WANTED } from './locate-values';
import { jsonValues, RecordCutter } from './record-cuts';
import type { PlacedValue } from './record-cuts';
import { splitTimeOf } from './split-time';
import { absorbed, hasTime, innerExample, withoutOwnTime } from './wrapping';

export interface RecordLine {
  line: string;
  pairs: readonly Pair[];
  values: readonly PlacedValue[];
  /** Where each pair, or each at the top of an object, begins and ends. With these they may come in any order. */
  parts?: readonly [from: number, to: number][];
}

/** How the message is read, and which of the record's own values it overrules. */
interface Message {
  purpose: Purpose;
  hasTime?: boolean;
  hasLevel?: boolean;
}

function messageOf(
  pair: Pair,
  own: Entry,
  read: (text: string) => Entry | null,
  environment: Environment,
): Message | null {
  const { text } = pair;
  const isBare = own.level === null && own.status === null;
  const without: Sign[] = ['more than columns', 'time', ...(isBare ? BARE_SIGNS : [])];
  const entry = read(text);
  if (entry && lacksSigns(firstLine(text), without, entry)) return { purpose: { without } };
  const inner = entry && !text.includes('\n') && innerExample(entry, environment);
  if (inner === false || !entry) return null;
  if (inner) {
    const { line, template, entry: inside } = inner;
    const overlaps = [...WANTED, 'user', 'host', 'agent', 'referrer', 'query'] as const;
    const isTaken = inside.level !== null || inside.status !== null;
    if (line !== text || !isTaken || overlaps.some((field) => own[field] !== null && inside[field] !== null))
      return null;
    return {
      purpose: { inner: absorbed(template) },
      hasTime: hasTime(template),
      hasLevel: inside.level !== null,
    };
  }
  const cut = new Cutter(text);
  const level = isBare && entry.status === null ? (findLevel(text)?.at ?? 'sought') : undefined;
  const wanted = WANTED.filter((field) => own[field] === null);
  const reading = { text, entry, wanted, reread: read, time: 'sought', level, judgesFirst: true } as const;
  const template = cutFreeText(cut, reading, environment) && cut.finish();
  return template ? { purpose: { inner: template } } : null;
}

/** The JSON object that a pair holds as text. Its values are among `nested`. */
function objectSteps({ key, text }: Pair, nested: readonly Pair[], record: RecordCutter): Steps | null {
  const object = scanJson(text);
  const cut = new Cutter(text);
  const isCut = (value: PlacedValue): boolean => {
    const pair = nested.find((other) => other.key === `${key}.${value.pair.key}`);
    return pair !== undefined && record.cutValue(cut, { ...value, pair });
  };
  return object && !object.repaired && jsonValues(object.pairs)?.every(isCut) ? cut.finish() : null;
}

/** The pairs as one step, so that they may come in any order. */
function inAnyOrder({ line, parts = [] }: RecordLine, templates: Steps[], kind: string): Steps | null {
  const separators = new Set(parts.slice(1).map(([from], at) => line.slice(parts[at][1], from)));
  const [separator] = separators;
  if (separators.size !== 1 || separator.length > 100) return null;
  const step = {
    before: line.slice(0, parts[0][0]),
    scan: 'pairs',
    separator,
    pairs: templates,
    kind,
  } as const;
  return { steps: [step], end: line.slice(parts[parts.length - 1][1]) };
}

export function recordTemplate(
  source: RecordLine,
  settings: RecordSettings,
  environment: Environment,
): Template | null {
  const { line, pairs, parts } = source;
  const nested = nestedPairs(pairs, settings.nested);
  const record = new RecordCutter([...pairs, ...nested], settings, environment);
  const { entry: own, claims, plan } = record;
  if (!own) return null;
  const split = splitTimeOf(line, source.values, record, environment);
  const values = source.values.filter((value) => !split?.values.includes(value));
  const [said] = [...claims].find(([, { slot }]) => slot === 'message') ?? [];
  const read = (text: string): Entry | null =>
    readRecord(
      pairs.map((pair) => (pair === said ? { ...pair, text } : pair)),
      settings,
      environment,
    );
  const message =
    said && environment.inside && !settings.exported
      ? messageOf(said, own, read, environment)
      : { purpose: {} };
  if (!message || (said && nested.includes(said))) return null;
  const purposes = new Map<Pair, Purpose>(said && [[said, message.purpose]]);
  for (const pair of pairs.filter(({ key }) => settings.nested?.includes(key))) {
    const inner = objectSteps(pair, nested, record);
    if (!inner) return null;
    purposes.set(pair, { inner });
  }

  const cutPart = (from: number, to: number): Steps | null => {
    const cut = new Cutter(line.slice(from, to));
    const isCut = (value: PlacedValue): boolean =>
      value.from < from ||
      value.to > to ||
      record.cutValue(
        cut,
        { ...value, from: value.from - from, to: value.to - from },
        purposes.get(value.pair),
      );
    if (split) cut.value(split.from, split.to, split.slot);
    const steps = values.every(isCut) && cut.finish();
    return steps ? overruled(steps, message) : null;
  };
  // Of two keys that are as good for a field, the first takes it.
  const named = plan.meanings.flatMap((meaning) => (meaning ? `${meaning.slot} ${meaning.rank}` : []));
  const isOrderly = !parts || split !== null || plan.dialect !== null || new Set(named).size < named.length;
  const inner = message.purpose.inner;
  const templates =
    isOrderly || (inner && allSteps(inner).some(({ pairs }) => pairs))
      ? []
      : parts.map(([from, to]) => cutPart(from, to));
  if (templates.includes(null)) return null;
  const template =
    (templates.length > 1 && inAnyOrder(source, templates as Steps[], record.kind)) ||
    cutPart(0, line.length);
  const outer: OuterRule | undefined =
    message.hasTime && own.time !== null ? { gives: 'sure time', within: CLOCK_TOLERANCE } : undefined;
  return template && { ...template, outer };
}

function overruled({ steps, end }: Steps, { hasTime, hasLevel }: Message): Steps {
  const own = (step: Steps['steps'][number]): Steps => {
    const alone = { steps: [step], end: '' };
    if (step.field === 'message') return alone;
    const timed = hasTime ? withoutOwnTime(alone) : alone;
    return withSteps(timed, (each) =>
      hasLevel && each.role === 'level' ? { ...each, role: undefined, test: IS_LEVEL } : each,
    );
  };
  return { steps: steps.flatMap((step) => own(step).steps), end };
}

const IS_LEVEL = { name: 'level', passes: (text: string): boolean => levelOf(text) !== null };
