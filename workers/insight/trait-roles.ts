// What a trait can tell: where entries came from, what happened to them, or which code wrote them.
import { declaredField } from '../../core/fields/fields';
import type { Trait } from './traits';

export type Role = 'origin' | 'outcome' | 'code';

const OUTCOME = /status|^level$|^pattern$|^err|exception|stack|result/i;
const CODE =
  /logger|thread|caller|^(?:log\.origin\..*|source_?context|category|class|component|module|func(?:tion)?(?:_?name)?|file_?name|lineno|_file|_line)$/i;

/** An address in a message may as well be what could not be reached as who called. */
export const roleOf = ({ field, within }: Trait): Role =>
  within === 'message' || OUTCOME.test(field) ? 'outcome' : CODE.test(field) ? 'code' : 'origin';

export const isException = ({ field, within }: Trait): boolean =>
  field === 'exception' && within === 'message';

/** From the most specific. A log's own fields stand at the gap. */
const SPECIFICITY = [
  'client',
  'path',
  'route',
  'user',
  'network',
  'host',
  'exception',
  'pattern',
  '',
  'address',
  'agent',
  'referrer',
  'query',
  'file',
];

export function specificityRank(trait: Trait): number {
  const { field, value, within } = trait;
  const text = String(value);
  if (isException(trait)) return SPECIFICITY.indexOf(field) + (text.includes(':') ? 0 : 0.5);
  if (within === 'message') return SPECIFICITY.indexOf(field);
  if (within) return SPECIFICITY.indexOf('network') + (text.endsWith('/24') ? 0 : 0.5);
  const at = SPECIFICITY.indexOf(declaredField(field) ? field : '');
  return at < 0 ? SPECIFICITY.length : at;
}
