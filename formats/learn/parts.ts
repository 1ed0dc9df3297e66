// Fills an entry's fields from the tokens of its text.
import { isHttpCode } from '../../core/fields/statuses';
import { durationOf } from '../../core/time/durations';
import { Entry } from '../entry';
import type { Facts } from '../facts';
import { clientOf, setTarget } from '../values';
import { hasReason, isDuration, learnRequests } from './layout';
import type { LineLayout, PartRole } from './layout';
import { targetOf, tokenAt } from './places';
import type { Tokens } from './places';
import { DURATION_WORDS, HAS_METHOD, SAYS_OUTRIGHT, STATUS_WORDS } from './signs';
import { bytesOf } from './tokens';
import type { Token, TokenType } from './tokens';

const FAMILY_TYPES = /^(?:method|target|protocol|address)$/;
const DURATION_LABEL = new RegExp(`^(?:${DURATION_WORDS.join('|')})$`);
const STATUS_WORD = new RegExp(`^(?:${STATUS_WORDS.join('|')})$`);
const FINISHED = /\b(?:[a-z]{3,}ed|done|complete|built|ran|sent|read|wrote|written|ready)\b/i;
const STILL_TO_COME =
  /retry|\bwill\b|again|expir|schedul|\bnext\b|\bnot\b(?! (?:Found|Modified|Allowed|Acceptable|Implemented)\b)|\blast\b/i;

const FAILURE_CODE = /(?<![\w./=])[45]\d\d(?![\w./])/;

export const UNSURE_STATUS = 'doubt have a number that may or may not be their status';
export const NO_STATUS = 'doubt look like requests, but their status was not found';

/** Whether these words have a say in which duration a sentence gives. */
export const bearsOnDuration = (text: string): boolean => FINISHED.test(text) || STILL_TO_COME.test(text);

/** Spares cutting into tokens what is only prose. */
export const mayHaveParts = (text: string): boolean => HAS_METHOD.test(text) || SAYS_OUTRIGHT.test(text);

/** Gives a field a value that was inferred, unless it has one. */
export function give<Field extends keyof Entry>(entry: Entry, field: Field, value: Entry[Field]): void {
  if (value === null || entry[field] !== null) return;
  entry[field] = value;
  (entry.found ??= []).push(field);
}

const firstOf = (tokens: Tokens, type: TokenType): Token | undefined =>
  tokens.find((token) => token.type === type);

export const isRequest = (tokens: Tokens): boolean => Boolean(firstOf(tokens, 'method') && targetOf(tokens));

/** Requests whose parts come in the same order are learnt together. */
export const familyOf = (tokens: Tokens): string =>
  [...new Set(tokens.flatMap(({ type }) => (FAMILY_TYPES.test(type) ? type : [])))].join(' ');

function giveToken(entry: Entry, role: PartRole, token: Token | undefined): void {
  if (!token) return;
  if (role === 'target') {
    const request = new Entry();
    setTarget(request, token.text);
    if (entry.path === null) give(entry, 'query', request.query);
    give(entry, 'path', request.path);
  } else if (role === 'status') give(entry, role, /^[1-5]\d\d$/.test(token.text) ? +token.text : null);
  else if (role === 'duration') give(entry, role, durationOf(token.text, 'ms') ?? null);
  else if (role === 'client') give(entry, role, clientOf(token.text));
  else if (role === 'method') give(entry, role, token.text);
}

function readRequest(
  entry: Entry,
  tokens: Tokens,
  text: string,
  facts: Facts | undefined,
): Token | undefined {
  const family = familyOf(tokens);
  const { places, unsure } = facts?.layouts[family] ?? learnRequests([tokens]);
  const target = targetOf(tokens) as Token;
  const previous = tokens[tokens.indexOf(target) - 1];
  const method = previous?.type === 'method' ? previous : (firstOf(tokens, 'method') as Token);
  // Where only some requests have a status, as when their start is logged too, each line must speak for itself.
  const place = places.status ?? learnRequests([tokens]).places.status;
  const status = place && tokenAt(tokens, place);
  if (
    method !== previous &&
    !status &&
    tokens.filter(({ type }) => type === 'word').length > tokens.length / 2
  )
    return;
  const isKnown = entry.status !== null;
  if (!isKnown) entry.note(`layout ${family}`, text);
  giveToken(entry, 'client', places.client && tokenAt(tokens, places.client));
  giveToken(entry, 'method', method);
  giveToken(entry, 'target', target);
  give(entry, 'protocol', firstOf(tokens, 'protocol')?.text ?? null);
  giveToken(entry, 'status', status);
  // The common log format has the size straight after the status.
  const at = status ? tokens.indexOf(status) : -1;
  const size =
    tokens[at - 1]?.type === 'protocol' && text[tokens[at - 1].to] === '"' ? tokens[at + 1] : undefined;
  const isSize =
    size?.type === 'number' &&
    !size.text.includes('.') &&
    tokens[at + 2]?.type !== 'number' &&
    size.from === tokens[at].to + 1;
  const bytes = firstOf(tokens, 'size') ?? (isSize ? size : undefined);
  give(entry, 'bytes', bytes && bytes.text.length < 16 ? bytesOf(bytes) : null);
  const durations = tokens.filter(isDuration);
  giveToken(entry, 'duration', durations.find(({ label }) => DURATION_LABEL.test(label)) ?? durations[0]);
  give(entry, 'agent', firstOf(tokens, 'agent')?.text ?? null);
  if (isKnown) return status;
  if (unsure) entry.note(UNSURE_STATUS);
  else if (entry.status === null && FAILURE_CODE.test(text.slice(0, target.from) + text.slice(target.to)))
    entry.note(NO_STATUS);
  return status;
}

/** What prose says outright: `Completed 500 Internal Server Error in 35ms`. */
function readProse(entry: Entry, tokens: Tokens, text: string): void {
  const isStatus = (token: Token, at: number): boolean =>
    token.type === 'number' &&
    (hasReason(tokens, token) ||
      (isHttpCode(token.text) && tokens[at + 2]?.type === 'duration' && tokens[at + 2].label === 'in')) &&
    (STATUS_WORD.test(token.label) || tokens[at - 1]?.type === 'protocol') &&
    (token.label !== 'sent' || tokens[at + 1]?.text === 'in');
  giveToken(entry, 'status', tokens.find(isStatus));
  const isTaken = ({ type, label, from }: Token): boolean =>
    type === 'duration' &&
    (DURATION_LABEL.test(label) || (label === 'in' && FINISHED.test(text.slice(0, from)))) &&
    !STILL_TO_COME.test(text.slice(0, from));
  giveToken(entry, 'duration', tokens.find(isTaken));
}

/** `layout` is that of the log's lines other than requests. Gives the token in the status's place. */
export function readParts(
  entry: Entry,
  tokens: Tokens,
  text: string,
  layout: LineLayout,
  facts: Facts | undefined,
): Token | undefined {
  if (tokens.length === 0) return;
  if (isRequest(tokens)) return readRequest(entry, tokens, text, facts);
  for (const [role, place] of Object.entries(layout.places))
    giveToken(entry, role as PartRole, tokenAt(tokens, place));
  if (layout.unsure && entry.status !== null) entry.note(UNSURE_STATUS);
  if (SAYS_OUTRIGHT.test(text)) readProse(entry, tokens, text);
  if (
    entry.status === null &&
    HAS_METHOD.test(text) &&
    /(?:^|[^\w/])\/\w/.test(text) &&
    FAILURE_CODE.test(text)
  )
    entry.note(NO_STATUS);
  return layout.places.status && tokenAt(tokens, layout.places.status);
}
