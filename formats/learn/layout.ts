// Gives the tokens of a line their roles, by what stands at each place over many lines: the number that is always
// an HTTP code is the status.
import { isHttpCode, STATUS_NAMES } from '../../core/fields/statuses';
import { best, candidatesIn, differ, NEARLY_ALL, tokenAfter, tokenBefore } from './places';
import type { Candidate, Place, Tokens } from './places';
import type { Token, TokenType } from './tokens';

export type PartRole = 'level' | 'client' | 'method' | 'target' | 'status' | 'duration';

/** Plain JSON. */
export interface LineLayout {
  places: Partial<Record<PartRole, Place>>;
  /** Another token would do as well for the status, or for the level. */
  unsure?: boolean;
}

const STATUS_LABEL = /status|^(?:code|sc|response|responded|returned|completed|with|http)$/;
const OTHER_NUMBER =
  /(?:bytes|len|length|size|port|id|line|count|items?|rows|order|attempt|thread|worker|of)$/;
const CLIENT_LABEL = /client|remote|^(?:from|for|ip|src|peer|fwd)$/;
const OTHER_ADDRESS = /upstream|server|backend|host|local|dest|version|^(?:to|on|at|via|dst)$/;
const OTHER_DURATION =
  /timeout|retry|every|sleep|ttl|interval|wait|delay|upstream|backoff|limit|max|^(?:db|than|connect|after|for|of|to)$/;

export const isDuration = ({ type, label }: Token): boolean =>
  type === 'duration' && !OTHER_DURATION.test(label);

export const isCode = ({ text, label }: Token): boolean => isHttpCode(text) && !OTHER_NUMBER.test(label);

export const hasReason = (row: Tokens, token: Token): boolean =>
  STATUS_NAMES[token.text]?.split(' ')[0] === (tokenAfter(row, token)?.text ?? null);

/** The share of a candidate's tokens that pass a test. */
const shareOf = (
  { tokens, found }: Candidate,
  rows: readonly Tokens[],
  test: (token: Token, row: Tokens) => boolean,
): number => tokens.filter((token, at) => token && test(token, rows[at])).length / found.length;

function learnStatus(rows: readonly Tokens[], isRequest: boolean, hasOtherParts: boolean): LineLayout {
  const candidates = candidatesIn(rows, 'number', NEARLY_ALL, isCode);
  const isMarked = (candidate: Candidate): boolean =>
    shareOf(candidate, rows, (token, row) => STATUS_LABEL.test(token.label) || hasReason(row, token)) > 0.5;
  const followsRequest = (candidate: Candidate): boolean =>
    shareOf(candidate, rows, (token, row) =>
      /^(?:target|protocol)$/.test(tokenBefore(row, token)?.type ?? ''),
    ) > 0.5;
  const score = (candidate: Candidate): number =>
    8 * +isMarked(candidate) +
    4 * shareOf(candidate, rows, ({ text }) => STATUS_NAMES[text] !== undefined) +
    4 * (candidate.found.length / rows.length) +
    2 * +candidate.found.some(({ text }) => text === '200') +
    +followsRequest(candidate);
  const chosen = best(candidates, score);
  if (!chosen) return { places: {} };
  if (!isRequest && !isMarked(chosen) && !hasOtherParts) {
    // With nothing else of a request in sight, these could be sizes of batches.
    const isVaried = chosen.distinct > 1 && chosen.found.some(({ text }) => text[0] === '2');
    if (!isVaried || chosen.found.every(({ text }) => text.endsWith('00'))) {
      const nouns = new Set(chosen.tokens.map((token, at) => token && tokenAfter(rows[at], token)?.text));
      return isVaried && (nouns.size > 1 || nouns.has(undefined))
        ? { places: { status: chosen.place }, unsure: true }
        : { places: {} };
    }
  }
  const unsure = candidates.some((other) => differ(other, chosen) && score(other) > score(chosen) - 0.9);
  return { places: { status: chosen.place }, ...(unsure && { unsure }) };
}

/** A server has few addresses, and many clients. */
const learnClient = (rows: readonly Tokens[], share: number): Place | undefined =>
  best(
    candidatesIn(rows, 'address', share, ({ label }) => !OTHER_ADDRESS.test(label)).filter(
      ({ place }) => place.from !== 'target',
    ),
    ({ found, distinct }) => (CLIENT_LABEL.test(found[0].label) ? 1e6 : 0) + 10 * found.length + distinct,
  )?.place;

/** The layout of lines that each have a method and a target. */
export function learnRequests(rows: readonly Tokens[]): LineLayout {
  const { places, unsure } = learnStatus(rows, true, true);
  const client = learnClient(rows, 0.5);
  return { places: { ...places, ...(client && { client }) }, ...(unsure && { unsure }) };
}

/** The layout of the other lines of a text log. Only what nearly all of them have is a part, and not prose. */
export function learnOthers(rows: readonly Tokens[]): LineLayout {
  if (rows.length < 2) return { places: {} };
  const placeOf = (type: TokenType, fits?: (token: Token) => boolean): Place | undefined =>
    candidatesIn(rows, type, NEARLY_ALL, fits).find(({ place }) => place.from === 'start')?.place;
  const [client, method, target] = [learnClient(rows, NEARLY_ALL), placeOf('method'), placeOf('target')];
  const duration = placeOf('duration', isDuration);
  const { places, unsure } = learnStatus(rows, false, Boolean(method ?? target ?? (client && duration)));
  const found = { ...places, client, duration, method, target: places.status || client ? target : undefined };
  return {
    places: Object.fromEntries(Object.entries(found).filter(([, place]) => place)),
    ...(unsure && { unsure }),
  };
}

/** Whether a word has a say in what the value after it is. */
export const isLabel = (word: string): boolean =>
  [STATUS_LABEL, OTHER_NUMBER, CLIENT_LABEL, OTHER_ADDRESS, OTHER_DURATION].some((label) => label.test(word));
