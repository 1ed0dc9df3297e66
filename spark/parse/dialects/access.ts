// The common and combined formats. The templates that the kernel uses become patterns, made a little wider.
import { escapeRegex } from '../../../core/text/escape-regex';
import { STANDARD_FIELDS } from '../../../core/fields/fields';
import { NANOS } from '../../../core/time/durations';
import type { Reader } from '../../../formats/format';
import type { Step, Template } from '../../../formats/template';
import { combined } from '../../../formats/web/access';
import { cutAccessLine } from '../../../formats/web/access-line';
import { splitWords } from '../../../formats/web/words';
import { literal } from '../../sql-text';
import type { Dialect, DialectSetup, OwnColumn, Sample, SqlEntry } from '../dialect';
import type { Sql } from '../sheet';
import { compilePatterns, ownColumnsOf, QUOTED } from './line-pattern';
import type { Capture, LinePattern } from './line-pattern';

type Settings = Parameters<typeof combined.reader>[0];

const raw = String.raw;
/** A line that fits no pattern is matched against them all, so their number is limited. */
const MAX_PATTERNS = 12;
/** If fewer lines share an unknown tail, they fall back to Sluice's own reader, which is safer. */
const MIN_LINES_FOR_NEW_TAIL = 200;

const WORD = raw`[^\x00- "\\\P{ASCII}]`;
const ADDRESS = raw`[\w.:%*~-]++`;
/** Hands back a client that may have text in front, such as a file's name from grep. */
const NO_PREFIX = raw`(?=[\da-fA-F:]++[ ,]|\[[\da-fA-F.]*+:[\da-fA-F:.]++\](?::\d++)?[ ,]|[\w.%*~-]++(?::\d++)?[ ,])(?![^ ]*log[\w.]*+-|\d{4}-\d\d-|\d\d:\d\d:\d\d )`;
const FORWARDED = `${NO_PREFIX}${ADDRESS}(?:, ?${ADDRESS}){1,20}+`;

const VALUE_PATTERNS: Record<string, string> = {
  client: `${NO_PREFIX}[${WORD}&&[^,]]{1,300}+`,
  host: `[${WORD}&&[^,:]]{1,300}+`,
  port: raw`0|[1-9]\d{0,4}`,
  user: raw`""|[^ "]{1,600}+`,
  'clf-time': raw`[^\]]{20,38}+`,
  'iso-time': raw`[^\]]{19,37}+`,
  request: QUOTED,
  status: raw`\d{3}|0|-`,
  bytes: raw`\d{1,15}|-`,
};

/**
 * The pattern of a value in the tail, which is all that follows the response size. nginx puts `, ` and ` : `
 * between the values of several upstreams.
 */
function tailValue({ scan }: Step, after: string): string {
  if (scan === 'quoted') return QUOTED;
  if (/^(?: |$)/.test(after)) return raw`(?:, (?!")| : (?!")|${WORD})++`;
  return `[${WORD}&&[^,${escapeRegex(after[0])}]]++`;
}

function captureOf({ role, field = '' }: Step): Capture {
  if (role === 'client') return { role, name: 'forwarded_for' };
  if (role) return { role: role as Capture['role'] };
  return { role: STANDARD_FIELDS.has(field) ? 'text' : 'own', name: field };
}

const NUMBERS = ['-', raw`\d{1,12}`, raw`\d{1,6}\.\d{3}`, raw`\d{1,6}\.\d+`];

/**
 * A lookahead for a tail with the same keys and number formats as this line's. Where a tail differs from those at
 * the top of its file, the reader decides what its values mean line by line, mostly from those number formats.
 */
function matchesSpelling(line: string): string {
  const words = splitWords(line, cutAccessLine(line)?.tailAt).map(({ opening, text }, at) => {
    const key = opening || (/^[A-Za-z][\w.-]*=/.exec(text)?.[0] ?? '');
    const [value, end] = opening ? [text, '"'] : [text.slice(key.length), '(?![^ ])'];
    const kind = NUMBERS.findIndex((number) => new RegExp(`^${number}$`).test(value));
    const others = NUMBERS.slice(0, kind < 0 ? undefined : kind).map((number) => `(?!${number}${end})`);
    const valuePattern = others.join('') + (NUMBERS[kind] ?? (opening ? QUOTED : '[^ ]++'));
    return ` ${escapeRegex(key)}${opening && at < 2 ? QUOTED : valuePattern}${end}`;
  });
  return `(?=${words.join('')})`;
}

function patternOf(
  { steps, end }: Template,
  bareHosts: boolean,
  tailCheck = '',
): Omit<LinePattern, 'layouts'> {
  const size = steps.findIndex(({ role }) => role === 'bytes');
  const groups = steps.map((step, at) => {
    const after = steps[at + 1]?.before ?? end;
    let valuePattern = at > size ? tailValue(step, after) : VALUE_PATTERNS[step.role ?? step.field ?? ''];
    if (step.role === 'client' && at > 0) valuePattern = raw`${NO_PREFIX}[\w.:%*~\[\]-]{1,300}+`;
    else if (step.role === 'client' && !bareHosts) valuePattern = `${FORWARDED}|${valuePattern}`;
    return `${escapeRegex(step.before)}(${valuePattern})${at === size ? tailCheck : ''}`;
  });
  const nanos = NANOS[steps.find(({ unit }) => unit)?.unit ?? 'ms'];
  return {
    source: `${groups.join('')}${escapeRegex(end.trimEnd())} *+`,
    captures: steps.map(captureOf),
    nanos,
  };
}

/** A list of clients, or one inside the tail, is read by the pattern of a line without one. */
const templateOf = (reader: Reader, line: string): Template | null =>
  [line, line.replace(/(?:, ?| : )[\w.:-]+/g, '')]
    .map((each) => reader.template?.(each))
    .find((template) => template && template.steps[0].role !== 'clients') ?? null;

export class AccessDialect implements Dialect {
  readonly learnsLater = true;
  private readonly patterns = new Map<string, LinePattern>();

  constructor(private readonly setup: DialectSetup) {}

  shapeOf(): Sql {
    const masks = [
      [`"${QUOTED}"`, '""'],
      [raw`[^ "\[\]=.\d-][^ "\[\]=]*+`, 'x'],
      [raw`\d++`, '9'],
    ];
    const masked = masks.reduce(
      (text, [from, to]) => `regexp_replace(${text}, ${literal(from)}, '${to}')`,
      'raw',
    );
    return `concat(layout, left(${masked}, 200))`;
  }

  learn(sample: Sample): void {
    const { layout } = sample;
    const made = this.patternFor(sample);
    const key = JSON.stringify(made);
    const count = [...this.patterns.values()].filter(({ layouts }) => layouts.includes(layout)).length;
    if (!made || this.setup.known.has(layout + key) || count >= MAX_PATTERNS) return;
    this.setup.known.add(layout + key);
    this.patterns.set(key, { ...made, layouts: [...(this.patterns.get(key)?.layouts ?? []), layout] });
  }

  private patternFor({ layout, line, count }: Sample): Omit<LinePattern, 'layouts'> | null {
    const { layouts, environment } = this.setup;
    const settings = layouts[layout]?.choice.settings as Settings;
    const template = templateOf(combined.reader(settings, environment), line);
    if (template || count < MIN_LINES_FOR_NEW_TAIL)
      return template && patternOf(template, settings.bareHosts);
    // The server's format was changed in the middle of the file.
    const { plans } = combined.learn([line]);
    const changed = templateOf(combined.reader({ ...settings, plans }, environment), line);
    return changed && patternOf(changed, settings.bareHosts, matchesSpelling(line));
  }

  recipeColumns(): OwnColumn[][] {
    return [...this.patterns.values()].map(ownColumnsOf);
  }

  compile(entry: SqlEntry): void {
    compilePatterns(entry, [...this.patterns.values()]);
  }
}
