// Turns the examples that a file's rows have noted into facts about the file.
import { learnDateOrder } from '../../core/time/date-order';
import type { DateOrder } from '../../core/time/date-order';
import type { FormatChoice } from '../choice';
import type { Facts } from '../facts';
import type { NoteKey } from '../notes';
import { notedFormat } from '../registry';
import { EXAMPLES, nameIn } from './counts';
import type { Count, Counts } from './counts';
import { learnRequests } from './layout';
import { tokenize } from './tokens';
import { guessUnit } from './units';

function withFact(facts: Facts, key: NoteKey, { examples }: Count, dateOrder: DateOrder | undefined): Facts {
  const name = nameIn(key);
  if (key === 'date') return { ...facts, dates: learnDateOrder(examples, dateOrder) };
  if (key.startsWith('unit '))
    return { ...facts, units: { ...facts.units, [name]: guessUnit(name, examples) } };
  if (key.startsWith('layout '))
    return { ...facts, layouts: { ...facts.layouts, [name]: learnRequests(examples.map(tokenize)) } };
  const format = key.startsWith('format ') && notedFormat(name);
  if (!format) return facts;
  const settings = (format.learnAmongOthers ?? format.learn)(examples);
  const { warnings, unitWarning } = format.describe?.(settings) ?? {};
  const description = { title: format.title, warnings, unitWarning };
  return {
    ...facts,
    settings: { ...facts.settings, [name]: settings },
    descriptions: { ...facts.descriptions, [name]: description },
  };
}

/** What decides how the rows with a key are read. */
function effectOf(facts: Facts, key: NoteKey): string {
  const name = nameIn(key);
  if (key === 'date') return facts.dates?.order ?? 'mdy';
  if (key.startsWith('unit ')) return facts.units[name]?.unit ?? 'ms';
  return JSON.stringify((key.startsWith('layout ') ? facts.layouts : facts.settings)[name] ?? null);
}

/** The new facts, and the keys whose rows must be read again. The same facts, if nothing was learnt. */
export function settle(
  { facts: before, dateOrder }: Pick<FormatChoice, 'facts' | 'dateOrder'>,
  counts: Counts,
): { facts: Facts; changed: NoteKey[] } {
  let facts = before;
  const changed: NoteKey[] = [];
  for (const [key, count] of counts) {
    if (count.examples.length === 0) continue;
    // The kernel reads the rows of a settled key, and gives no examples.
    if (facts.settled.includes(key)) continue;
    if (key !== 'date' && count.examples.length >= EXAMPLES)
      facts = { ...facts, settled: [...facts.settled, key] };
    facts = withFact(facts, key, count, dateOrder);
    if (effectOf(facts, key) !== effectOf(before, key) && !(key === 'date' && dateOrder)) changed.push(key);
  }
  const isSame = JSON.stringify(facts) === JSON.stringify(before);
  return { facts: isSame ? before : { ...facts, version: before.version + 1 }, changed };
}
