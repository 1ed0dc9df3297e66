import { fieldsFrom } from '../../core/fields/fields';
import { levelOf, levelOfLetter } from '../../core/fields/levels';
import { DATE_ORDERS } from '../../core/time/date-order';
import { durationOf, isAmount } from '../../core/time/durations';
import type { Clock } from '../../core/time/pieces';
import { anyTime } from '../../core/time/spellings';
import { Entry } from '../entry';
import { setRequest } from '../values';

const isWord = (text: string): boolean => !/\s/.test(text) && !isAmount(text) && text[0] !== '/';

/** A field that is not listed takes any text but a number. */
const TESTS: Record<string, ((text: string, clock: Clock) => boolean) | undefined> = {
  time: (text, clock) => DATE_ORDERS.some((order) => anyTime(text, { ...clock, dateOrder: order })),
  level: (text) => (levelOf(text) ?? levelOfLetter(text)) !== null,
  client: isWord,
  user: () => true,
  host: isWord,
  request: (text) => setRequest(new Entry(), text),
  method: (text) => /^[A-Z][A-Za-z_-]+$/.test(text),
  path: (text) => /^(?:[/*]|[a-z]+:\/\/)/i.test(text),
  query: (text) => text.includes('='),
  protocol: (text) => /^[a-z]+(?:\/[\d.]+|\d)$|^(?:https?|tcp|udp|grpc)$/i.test(text),
  status: (text) => /^\d{1,4}$/.test(text),
  bytes: (text) => /^\d{1,15}$/.test(text),
  duration: (text) => typeof durationOf(text, 'ms') === 'number',
  referrer: (text) => text.includes('/'),
};

const ROLES = [...fieldsFrom('log'), 'request'];

/** The fields that a text could give, so that the user is offered no role that would fail. */
export function rolesFitting(text: string, clock: Clock): string[] {
  if (text === '' || text === '-') return [];
  return ROLES.filter((role) => TESTS[role]?.(text, clock) ?? !isAmount(text));
}
