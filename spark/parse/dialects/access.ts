// The common and combined formats. The templates that the kernel uses become patterns, made a little wider.
import { STANDARD_FIELDS } from '../../../core/fields/fields';
import type { Reader } from '../../../formats/format';
import type { Step, Template } from '../../../formats/template';
import { NANOS } from '../../../formats/values';
import { combined } from '../../../formats/web/access';
import { cutAccessLine } from '../../../formats/web/access-line';
import { splitWords } from '../../../formats/web/words';
import { literal } from '../../sql-text';
import type { Dialect, DialectSetup, OwnColumn, Specimen, SqlEntry } from '../dialect';
import type { Sql } from '../sheet';
import { compilePatterns, fixed, ownColumnsOf, QUOTED } from './line-pattern';
import type { LinePattern, Take } from './line-pattern';

type Settings = Parameters<typeof combined.reader>[0];

const raw = String.raw;
/** Each costs a line that fits none of them one more match. */
const MOST_PATTERNS = 12;
/** Fewer lines with an unknown tail are handed back, which is surer. */
const MANY_LINES = 200;

const WORD = raw`[^\x00- "\\\P{ASCII}]`;
const PLACE = raw`[\w.:%*~-]++`;
const FORWARDED = `${PLACE}(?:, ?${PLACE}){1,20}+`;

const SPELLINGS: Record<string, string> = {
  client: `[${WORD}&&[^,]]{1,300}+`,
  host: `[${WORD}&&[^,:]]{1,300}+`,
  port: raw`0|[1-9]\d{0,4}`,
  user: raw`""|[^ "]{1,600}+`,
  'clf-time': raw`[^\]]{20,38}+`,
  'iso-time': raw`[^\]]{19,37}+`,
  request: QUOTED,
  status: raw`\d{3}|0|-`,
  bytes: raw`\d{1,15}|-`,
};

/** A value behind the size. nginx puts `, ` and ` : ` between the values of several upstreams. */
function tailValue({ scan }: Step, after: string): string {
  if (scan === 'quoted') return QUOTED;
  if (/^(?: |$)/.test(after)) return raw`(?:, (?!")| : (?!")|${WORD})++`;
  return `[${WORD}&&[^,${fixed(after[0])}]]++`;
}

function takeOf({ role, field = '' }: Step): Take {
  if (role === 'client') return { role, name: 'forwarded_for' };
  if (role) return { role: role as Take['role'] };
  return { role: STANDARD_FIELDS.has(field) ? 'text' : 'own', name: field };
}

const NUMBERS = ['-', raw`\d{1,12}`, raw`\d{1,6}\.\d{3}`, raw`\d{1,6}\.\d+`];

/**
 * A tail unlike those at the top of its file is judged line by line, mostly by how its numbers are spelt. This
 * looks ahead for one that is spelt as the line's is.
 */
function speltLike(line: string): string {
  const words = splitWords(line, cutAccessLine(line)?.tailAt).map(({ opening, text }, at) => {
    const key = opening || (/^[A-Za-z][\w.-]*=/.exec(text)?.[0] ?? '');
    const [value, end] = opening ? [text, '"'] : [text.slice(key.length), '(?![^ ])'];
    const kind = NUMBERS.findIndex((number) => new RegExp(`^${number}$`).test(value));
    const others = NUMBERS.slice(0, kind < 0 ? undefined : kind).map((number) => `(?!${number}${end})`);
    const spelling = others.join('') + (NUMBERS[kind] ?? (opening ? QUOTED : '[^ ]++'));
    return ` ${fixed(key)}${opening && at < 2 ? QUOTED : spelling}${end}`;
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
    let spelling = at > size ? tailValue(step, after) : SPELLINGS[step.role ?? step.field ?? ''];
    if (step.role === 'client' && at > 0) spelling = raw`[\w.:%*~\[\]-]{1,300}+`;
    else if (step.role === 'client' && !bareHosts) spelling = `${FORWARDED}|${spelling}`;
    return `${fixed(step.before)}(${spelling})${at === size ? tailCheck : ''}`;
  });
  const nanos = NANOS[steps.find(({ unit }) => unit)?.unit ?? 'ms'];
  return { source: `${groups.join('')}${fixed(end.trimEnd())} *+`, takes: steps.map(takeOf), nanos };
}

/** A list of clients, or one inside the tail, has no template of its own. */
const templateOf = (reader: Reader, line: string): Template | null =>
  reader.template?.(line) ?? reader.template?.(line.replace(/(?:, ?| : )[\w.:-]+/g, '')) ?? null;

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

  learn(specimen: Specimen): void {
    const { layout } = specimen;
    const made = this.patternFor(specimen);
    const key = JSON.stringify(made);
    const count = [...this.patterns.values()].filter(({ layouts }) => layouts.includes(layout)).length;
    if (!made || this.setup.known.has(layout + key) || count >= MOST_PATTERNS) return;
    this.setup.known.add(layout + key);
    this.patterns.set(key, { ...made, layouts: [...(this.patterns.get(key)?.layouts ?? []), layout] });
  }

  private patternFor({ layout, line, count }: Specimen): Omit<LinePattern, 'layouts'> | null {
    const { layouts, environment } = this.setup;
    const settings = layouts[layout]?.choice.settings as Settings;
    const template = templateOf(combined.reader(settings, environment), line);
    if (template || count < MANY_LINES) return template && patternOf(template, settings.bareHosts);
    // The server's format was changed in the middle of the file.
    const { plans } = combined.learn([line]);
    const changed = templateOf(combined.reader({ ...settings, plans }, environment), line);
    return changed && patternOf(changed, settings.bareHosts, speltLike(line));
  }

  recipeColumns(): OwnColumn[][] {
    return [...this.patterns.values()].map(ownColumnsOf);
  }

  compile(entry: SqlEntry): void {
    compilePatterns(entry, [...this.patterns.values()]);
  }
}
