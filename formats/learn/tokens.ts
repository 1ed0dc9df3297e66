// Cuts free text into typed tokens, whatever separates them.
import { levelOf, levelOfLetter } from '../../core/fields/levels';
import { isHttpCode, METHODS } from '../../core/fields/statuses';
import { ANY_UNIT, durationOf } from '../../core/time/durations';
import { isAddress } from '../web/addresses';
import { GREP_PREFIX } from './signs';

export type TokenType =
  | 'method'
  | 'target'
  | 'protocol'
  | 'address'
  | 'level'
  | 'letter'
  | 'duration'
  | 'size'
  | 'number'
  | 'agent'
  | 'word';

export interface Token {
  type: TokenType;
  text: string;
  from: number;
  to: number;
  /** The word or key just before it, in lower case; otherwise empty. */
  label: string;
}

/** The parts of an entry stand near its beginning. */
export const MAX_TOKENS = 100;
const MAX_LENGTH = 4000;

export const WORD_CHARS = String.raw`[^\s|,;"'()[\]{}<>=¦·•]`;
const WORD = new RegExp(`${WORD_CHARS}+|"`, 'g');
const LABEL = /^[A-Za-z][\w-]*:(?!\/\/)(?=.)/;
const TARGET = /^(?:\/|https?:\/\/)/;
const SIZE = /^\d{1,15} ?(?:B|[Bb]ytes)$/;
const SIZE_UNIT = / (?:B|[Bb]ytes)(?![\w=])/y;
/** Alone, `m` and `h` mean other things as often. */
const UNIT = new RegExp(` (?![mh]\\b)(?:${ANY_UNIT})(?![\\w=/])`, 'y');
const QUOTED_PART = new RegExp(`(?:${METHODS.join('|')}) |HTTP/|https?:|[/\\d[]|[^\\s"/]*"`, 'y');
const AGENT = /^[A-Za-z][\w.-]*\/v?\d/;
/** What may stand between a word and the value that it names. */
const AFTER_LABEL = /^(?:: {0,8}| )["']?[\w/]/;
const METHOD_SET = new Set(METHODS);

/** Clocks and hardware addresses have too few colons for IPv6. */
const isWholeAddress = (text: string): boolean =>
  isAddress(text) && (/\.|::/.test(text) || text.split(':').length === 8);

function typeOf(text: string): TokenType {
  const first = text.charCodeAt(0);
  if (first >= 48 && first <= 57) {
    if (/^\d+(?:\.\d+)?$/.test(text)) return 'number';
    if (isWholeAddress(text)) return 'address';
    if (SIZE.test(text)) return 'size';
    return /[a-z]$/.test(text) && !/^[\d.]+[mh]$/.test(text) && durationOf(text, 'ms') != null
      ? 'duration'
      : 'word';
  }
  if (text.length === 1) return levelOfLetter(text) ? 'letter' : text === '/' ? 'target' : 'word';
  // TRACE is a level far more often than a method.
  if (levelOf(text)) return 'level';
  if (METHOD_SET.has(text)) return 'method';
  if (TARGET.test(text)) return 'target';
  if (/^HTTP\/\d(?:\.\d)?$/.test(text)) return 'protocol';
  return text.includes(':') && /\d/.test(text) && isWholeAddress(text) ? 'address' : 'word';
}

/** The marks that separate the values of this line, and so end a target that could otherwise hold them. */
export function delimitersOf(line: string): string {
  const isUsed = (mark: string): boolean => line.split(mark, 4).length > 3 || line.includes(`${mark}/`);
  return [',', ';'].filter(isUsed).join('');
}

function targetEnd(line: string, from: number, delimiters: string): number {
  const [whole] = /[^\s"|<>]*/.exec(line.slice(from, from + MAX_LENGTH)) ?? [''];
  if (line.startsWith(' HTTP/', from + whole.length) || line[from - 1] === '"') return from + whole.length;
  let text = whole;
  for (const mark of delimiters) text = text.split(mark, 1)[0];
  const closer = { '[': ']', '(': ')', "'": "'", '{': '}' }[line[from - 1]];
  if (closer && text.includes(closer)) text = text.slice(0, text.indexOf(closer));
  let end = text.length;
  while (end > 1 && `,;:')]`.includes(text[end - 1])) end--;
  return from + end;
}

/** Takes in a unit that stands apart, and the thousands or the whole part in front of a comma. */
function widenNumber(token: Token, line: string, tokens: Token[], delimiters: string): void {
  const follows = (unit: RegExp): boolean => ((unit.lastIndex = token.to), unit.test(line));
  if (token.type === 'number' && follows(UNIT))
    Object.assign(token, { type: 'duration', to: UNIT.lastIndex });
  else if (token.type === 'number' && follows(SIZE_UNIT))
    Object.assign(token, { type: 'size', to: SIZE_UNIT.lastIndex });
  if (token.type === 'number') return;
  token.text = line.slice(token.from, token.to);
  const last = tokens.at(-1);
  const isOneNumber = last?.type === 'number' && last.to === token.from - 1 && line[last.to] === ',';
  if (!isOneNumber || delimiters.includes(',') || last.text.length > 3 || isHttpCode(last.text)) return;
  token.text = last.text + (/^\d{3}(?!\d)/.test(token.text) && last.text !== '0' ? '' : '.') + token.text;
  Object.assign(token, { from: last.from, label: last.label });
  tokens.pop();
}

/** Marks that also occur inside values separate them only in a line that has several. */
function withUsualSeparators(line: string): string {
  const mark = /([~^\p{Cc}])(?<!\s)(?:[^~^\p{Cc}]*\1){2}/u.exec(line)?.[1];
  return mark ? line.replaceAll(mark, '|') : line;
}

export function tokenize(whole: string): Token[] {
  const line = withUsualSeparators(whole.slice(0, MAX_LENGTH));
  const delimiters = delimitersOf(line);
  const tokens: Token[] = [];
  let label = '';
  let isQuoted = false;
  const file = GREP_PREFIX.exec(line)?.[0] ?? '';
  if (file) tokens.push({ type: 'word', text: file, from: 0, to: file.length, label });
  WORD.lastIndex = file.length;
  for (let part; tokens.length < MAX_TOKENS && (part = WORD.exec(line));) {
    let [text, from] = [part[0], part.index];
    if (text === '"') {
      QUOTED_PART.lastIndex = ++from;
      const end = isQuoted || QUOTED_PART.test(line) ? -1 : line.indexOf('"', from);
      if (end < 0) isQuoted = !isQuoted;
      else {
        text = line.slice(from, end);
        tokens.push({ type: AGENT.test(text) ? 'agent' : 'word', text, from, to: end, label });
        [WORD.lastIndex, label] = [end + 1, ''];
      }
      continue;
    }
    if (line[WORD.lastIndex] === '=' && !TARGET.test(text.replace(LABEL, ''))) {
      label = /\s/.test(line[WORD.lastIndex + 1] ?? '') ? '' : text.toLowerCase();
      continue;
    }
    // logcat's `E/Tag`, and `status:200`.
    const head =
      /^[A-Z](?=\/[A-Za-z])/.exec(text)?.[0] ??
      (text.includes(':') && !isAddress(text) && LABEL.exec(text)?.[0]);
    if (head && (head.length > 1 || levelOfLetter(head)))
      [text, WORD.lastIndex] = [head, from + head.length + +(head.length === 1)];
    if (text.length > 1 && /[:.]$/.test(text) && !text.endsWith('::')) text = text.slice(0, -1);
    // `/>` ends a tag of XML.
    if (!/[\p{L}\d/]/u.test(text) || (text === '/' && line[from + 1] === '>' && line[from - 1] !== '<'))
      continue;
    const token = { type: typeOf(text), text, from, to: from + text.length, label };
    if (token.type === 'target')
      token.text = line.slice(from, (token.to = targetEnd(line, from, delimiters)));
    else if (/^(?:number|duration|size)$/.test(token.type)) widenNumber(token, line, tokens, delimiters);
    if (
      /^(?:took|elapsed|duration)$/.test(label) &&
      /^\d.*:\d\d:/.test(text) &&
      durationOf(text, 'ms') != null
    )
      token.type = 'duration';
    if (line.startsWith('->', from - 2)) token.label = 'to';
    WORD.lastIndex = Math.max(WORD.lastIndex, token.to);
    const last = tokens.at(-1);
    // `1 min 30 s` is one duration.
    if (
      token.type === 'duration' &&
      last?.type === 'duration' &&
      last.to === from - 1 &&
      /(?:min|hour)[a-z]*$/.test(last.text)
    )
      Object.assign(last, { text: `${last.text} ${token.text}`, to: token.to });
    else tokens.push(token);
    label =
      token.type === 'word' && AFTER_LABEL.test(line.slice(token.to, token.to + 12))
        ? text.toLowerCase()
        : '';
  }
  return tokens;
}

export const bytesOf = ({ text }: Token): number => parseInt(text, 10);
