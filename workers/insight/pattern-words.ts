// What a token of a pattern says about its slot: whether the slot holds a value, or a part of what happened.
import { levelOf } from '../../core/fields/levels';
import { BLANK, namesException } from '../../core/fields/pattern';
import type { Tokens } from '../../core/fields/pattern-tokens';
import { UNIT_WORDS } from '../../core/time/durations';
import { monthOf } from '../../core/time/months';
import { ZONE_HOURS } from '../../core/time/zone';

/** To fold these away would hide what a message says. */
const VERDICT =
  /(?:^|[^a-z])(?:fail|exception|err(?:ors?|no)?(?![a-z])|succe|denied|refus|reject|accept|complet|abort|finish|(?:start|stop)(?:s|p?ed|p?ing)?$|time-?out$)|^(?:not?|ok|up|down|on|off)$/i;
const FAILURE = /^(?:fail|error|unable|cannot|not?$)|n't$/i;
const ERROR_CODE = /^E[A-Z]{4,}$/;
/** What follows such a key says what happened. */
const TELLING_KEY = /^(?:reason|cause|code|status|result|outcome|event|action|level|msg|message)$/i;
const PARTICIPLE = /^[A-Za-z][a-z]{2,}(?:ed|ing)$/;
/** A constant or a function of the program, which more often names an event than a value. */
const IDENTIFIER = /(?:^|\.)[A-Z][A-Z_]+$|^[A-Za-z][a-z]*[A-Z][A-Za-z]*$/;
/** A file or a class that masking has missed. */
const NAME_OF_THING = /\w[./\\]\w/;
const LITERAL = /^(?:true|false|null|nil)$/i;
const WEEKDAY = /^(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)(?:[a-z]*day)?$/;

const isVerdict = (token: string): boolean => VERDICT.test(token) || namesException(token);

/** Whether a token must stay in its template, however many others share its slot. */
export function isTelling({ tokens, marks }: Tokens<string>, slot: number): boolean {
  const token = tokens[slot];
  if (token === BLANK) return false;
  if (marks[slot] === '=' || isVerdict(token) || ERROR_CODE.test(token)) return true;
  if (token.length > 3 && token === token.toUpperCase() && levelOf(token)) return true;
  const key = slot > 0 && /^[=:]/.test(marks[slot - 1]) ? tokens[slot - 1] : '';
  return key !== '' && (TELLING_KEY.test(key) || isVerdict(key));
}

/** How strongly one token suggests that its slot varies. `values` have been seen to vary elsewhere in the log. */
export function weightOf({ tokens, marks }: Tokens<string>, slot: number, values: Set<string>): number {
  const token = tokens[slot];
  if (token.includes(BLANK)) return 2;
  if (values.has(token)) return 1.5;
  if (PARTICIPLE.test(token)) return 0;
  if (LITERAL.test(token) || marks[slot - 1] === '=') return 1.5;
  if (IDENTIFIER.test(token) || marks[slot] === '(') return 0.5;
  if (NAME_OF_THING.test(token)) return 1.5;
  // In "could not open socket", the last word is the news.
  const isLast = slot === tokens.length - 1 || (slot === tokens.length - 2 && marks[slot] === '.');
  return isLast && tokens.some((word) => FAILURE.test(word)) ? 0.5 : 1;
}

const isMonth = (token = ''): boolean => /^\p{Lu}/u.test(token) && monthOf(token) > 0;
const isUnit = (token: string): boolean => UNIT_WORDS.has(token) || /^(?:[kmgtp]i?b|b|bytes?)$/i.test(token);

/** A value that its key names needs no evidence. */
function isKeyedValue(cut: Tokens<string>, slot: number): boolean {
  const [token, mark] = [cut.tokens[slot], cut.marks[slot - 1]];
  const isValue =
    mark === '='
      ? token !== '' && !PARTICIPLE.test(token) && !IDENTIFIER.test(token)
      : mark[0] === ':' && LITERAL.test(token);
  return isValue && !isTelling(cut, slot);
}

/** What a token counts as: a value, a month in a date, a unit, a plural's singular. No real token has a space. */
function kindAt(cut: Tokens<string>, slot: number): string {
  const { tokens, marks } = cut;
  const token = tokens[slot];
  if (token === BLANK || (slot > 0 && isKeyedValue(cut, slot))) return BLANK;
  const follows = slot > 0 && tokens[slot - 1] === BLANK && marks[slot - 1] === ' ';
  const [next, afterNext] = [tokens.at(slot + 1), tokens.at(slot + 2)];
  if (!follows && next !== BLANK && afterNext !== BLANK) return token;
  if (WEEKDAY.test(token) && (isMonth(next) || next === BLANK)) return ' weekday';
  const isInDate = next === BLANK && (follows || afterNext === BLANK || WEEKDAY.test(tokens[slot - 1] ?? ''));
  if (isInDate && isMonth(token)) return ' month';
  if (!follows) return token;
  if (Object.hasOwn(ZONE_HOURS, token) || /^(?:UTC|GMT|[AP]M)$/.test(token)) return ' zone';
  return isUnit(token) ? ' unit' : token.replace(/(?<=^[a-z]{2,}[^s])s$/, '');
}

/** The very same tokens, if none is of a kind. */
export function kindsOf(cut: Tokens<string>): string[] {
  const isPlain = cut.tokens.every((token, slot) => kindAt(cut, slot) === token);
  return isPlain ? cut.tokens : cut.tokens.map((_, slot) => kindAt(cut, slot));
}
