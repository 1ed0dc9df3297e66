import { fieldType, PARSE_STATES } from '../../../core/fields/fields';
import type { Value } from '../../../core/fields/fields';
import { resolveField } from '../../../core/fields/names';
import { IS_WORDS } from '../../../core/filter/terms';
import { isQuote, NAME, quotedWordAt } from '../../../core/filter/words';
import { writeEquals, writeFieldName } from '../../../core/filter/write';

/** What is being typed at the caret. A completion takes the place of the text from `from` to `to`. */
export interface CompletionSite {
  from: number;
  to: number;
  /** Where the whole term begins. */
  start: number;
  typed: string;
  /** Set where a value is being typed: the field, or `is` or `has`. */
  field: string | null;
}

export interface Suggestion {
  title: string;
  hint?: string;
  /** The filter's new text, and the caret's place in it. */
  text: string;
  caret: number;
  /** A whole filter, which is applied at once. */
  whole?: boolean;
}

const WORD_START = String.raw`(?<=^|[\s(]|&&|\|\|)[(!-]*`;
const ITEM = String.raw`(?:[^\s,()"&|]|"[^"]*")+`;
/** A name, an operator whose values can be listed, any earlier values, and the start of one more. It takes up no text. */
const IN_VALUE = new RegExp(
  String.raw`(?=(${WORD_START}(${NAME})(?::\s*|\s*[!=]?=\s*|\s+(?:not\s+)?in\s*\(\s*)(?:${ITEM},\s*)*((?!=)[^\s,"]*)$))`,
  'giu',
);
const IN_NAME = /(?<=^|\s|&&|\|\|)[(!-]*((?:[^\s,:="&|]|&(?!&)|\|(?!\|))*)$/;

function isInQuotes(before: string): boolean {
  for (let at = 0; at < before.length; at++) {
    if (!isQuote(before[at]) || /[\p{L}\p{N}]/u.test(before[at - 1] ?? '')) continue;
    const word = quotedWordAt(before, at);
    if (!word) return true;
    at = word.to - 1;
  }
  return false;
}

/** Null inside quotes and after an operator whose values cannot be listed. */
export function completionSiteAt(
  text: string,
  caret: number,
  fields: string[],
  aliases?: Record<string, string>,
): CompletionSite | null {
  const before = text.slice(0, caret);
  if (isInQuotes(before)) return null;
  const rest = /^[^\s,):=~<>]*/.exec(text.slice(caret))?.[0] ?? '';
  const site = (typed: string, start: number, field: string | null): CompletionSite | null =>
    /[~<>)]/.test(typed)
      ? null
      : { from: caret - typed.length, to: caret + rest.length, start, typed, field };
  // The last is the one at the caret: `status:404, method:` is two terms.
  for (const { 1: term, 2: name, 3: typed, index } of [...before.matchAll(IN_VALUE)].reverse()) {
    if (/&&|\|\|/.test(typed)) break;
    const field = /^(?:is|has)$/i.test(name) ? name.toLowerCase() : resolveField(name, fields, aliases);
    if (field) return site(typed, index + term.indexOf(name), field);
  }
  const typed = IN_NAME.exec(before)?.[1];
  const followsComparison = /[<>~]=?\s+\S*$/.test(before);
  return typed === undefined || followsComparison ? null : site(typed, caret - typed.length, null);
}

/** What stands before a term, if the term can only narrow it. Its rows are those whose values are suggested. */
export function narrowingText(text: string, { start }: CompletionSite): string {
  const earlier = text.slice(0, start);
  return /(?:\b(?:or|not)|\|\||[(!-])\s*$/i.test(earlier) ? '' : earlier.replace(/(?:\band|&&)\s*$/i, '');
}

function inserting(
  text: string,
  { from, to }: CompletionSite,
  inserted: string,
): Pick<Suggestion, 'text' | 'caret'> {
  const head = text.slice(0, from) + inserted;
  return { text: head + text.slice(to), caret: head.length };
}

function ranked<T>(items: T[], nameOf: (item: T) => string, typed: string): T[] {
  const place = (item: T): number => nameOf(item).toLowerCase().indexOf(typed.toLowerCase());
  return items.filter((item) => place(item) >= 0).sort((a, b) => Math.sign(place(a)) - Math.sign(place(b)));
}

const HINTS: Record<string, string | undefined> = {
  'is:': IS_WORDS.join(', '),
  'has:': 'lines that have a field',
  'duration>': 'such as 500ms or 1.5s',
  'bytes>': 'such as 20kb or 10mb',
  'time>=': 'such as 2026-03-01 10:00, or -15m',
  'status:': 'such as 404 or 5xx',
  'path:': 'such as /api/*',
  'client:': 'an address, or 10.0.0.0/8',
  'raw~': 'a regular expression',
};

const OPERATORS: Record<string, string | undefined> = { duration: '>', bytes: '>', time: '>=' };

/** Field names, or the values that are known without asking the log. */
export function fixedSuggestions(text: string, site: CompletionSite, fields: string[]): Suggestion[] {
  const names = fields.map((field) => writeFieldName(field) + (OPERATORS[fieldType(field)] ?? ':'));
  const values = new Map<string, readonly string[]>([
    ['is', IS_WORDS],
    ['has', fields.map(writeFieldName)],
    ['parse', PARSE_STATES],
    ['status', ['5xx', '4xx']],
  ]);
  const words = site.field === null ? ['is:', ...names, 'has:', 'raw~'] : (values.get(site.field) ?? []);
  return ranked([...words], (word) => word, site.typed).map((word) => ({
    title: word,
    hint: site.field === null ? HINTS[word] : undefined,
    ...inserting(text, site, word),
  }));
}

/** The field whose commonest values are worth asking the log for. */
export function listedField(site: CompletionSite | null): string | null {
  if (!site?.field || ['is', 'has', 'parse', 'message'].includes(site.field)) return null;
  return ['text', 'any', 'status', 'level', 'flag'].includes(fieldType(site.field)) ? site.field : null;
}

export function valueSuggestions(
  text: string,
  site: CompletionSite,
  values: { value: Value; hint: string }[],
): Suggestion[] {
  const field = site.field ?? '';
  return ranked(values, ({ value }) => String(value), site.typed).map(({ value, hint }) => {
    const term = writeEquals(field, value);
    const written = term.slice(writeFieldName(field).length + 1);
    // After a colon these two would be wildcards. A lone value is written as an exact one, and one in a list is escaped.
    const isWild = /[*?]/.test(written) && !/^[^:(]*=/.test(text.slice(site.start, site.from));
    const isAlone = /:\s*$/.test(text.slice(0, site.from));
    const replaced =
      isWild && isAlone
        ? inserting(text, { ...site, from: site.start }, term)
        : inserting(text, site, isWild ? written.replace(/[*?]/g, '\\$&') : written);
    return { title: written, hint, ...replaced };
  });
}
