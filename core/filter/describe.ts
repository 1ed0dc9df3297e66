// Says in plain words how a filter was understood, for when it matches nothing.
import { fieldType } from '../fields/fields';
import type { Value } from '../fields/fields';
import { LEVELS } from '../fields/levels';
import { printable } from '../text/printable';
import { countOf } from '../text/quantity-text';
import { wallText, zoneNamed } from '../time/zone';
import { fieldOf, logHas } from './context';
import type { FilterContext } from './context';
import { leavesOf, RAW } from './tree';
import type { Comparison, Filter, Leaf, Test } from './tree';
import { NAME } from './words';

const ORDER: Record<Comparison, string> = { '<': 'below', '<=': 'at most', '>': 'above', '>=': 'at least' };
const TIME_ORDER: Record<Comparison, string> = {
  '<': 'before',
  '<=': 'at or before',
  '>': 'after',
  '>=': 'at or after',
};

const LONGEST_SHOWN = 120;
const shown = (text: string): string =>
  `“${printable(text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text)}”`;

const timeText = (instant: number, zone: string): string =>
  wallText(instant, zoneNamed(zone))
    .replace('T', ' ')
    .replace(/\.000$/, '');

function valueText(field: string, value: Value, zone: string): string {
  if (typeof value !== 'number') return typeof value === 'string' ? shown(value) : String(value);
  const type = fieldType(field);
  if (type === 'time') return timeText(value, zone);
  if (type === 'level') return shown(LEVELS[value]);
  return type === 'bytes' ? countOf(value, 'byte') : type === 'duration' ? `${value} ms` : String(value);
}

/** The verb, its opposite, and what follows either. */
function phraseOf(field: string, test: Test, { zone, span }: FilterContext): [string, string, string] {
  const is = (what: string): [string, string, string] => ['is', 'is not', what];
  const value = (each: Value): string => valueText(field, each, zone);
  switch (test.is) {
    case 'present':
      return ['has a', 'has no', 'value'];
    case 'exactly':
      return is(`${['text', 'any'].includes(fieldType(field)) ? 'exactly ' : ''}${value(test.value)}`);
    case 'text':
      return is(shown(test.text));
    case 'glob':
      return ['fits', 'does not fit', shown(test.glob)];
    case 'network':
      return is(`in the network ${test.network}`);
    case 'regex':
      return ['matches', 'does not match', `the regular expression ${shown(test.source)}`];
    case 'compare': {
      const bound = test.isRelative && !span ? 'a time before the last entry' : value(test.value);
      return is(`${(field === 'time' ? TIME_ORDER : ORDER)[test.comparison]} ${bound}`);
    }
    case 'within':
      return is(`from ${value(test.from)} to ${field === 'time' ? `before ${value(test.to)}` : test.to - 1}`);
  }
}

function leafText(leaf: Leaf, isNegated: boolean, context: FilterContext): string {
  if (leaf.kind === 'contains') return `the text ${isNegated ? 'lacks' : 'has'} ${shown(leaf.text)}`;
  const phrases = leaf.tests.map((test) => phraseOf(leaf.field, test, context));
  const parts = phrases.map(([verb, opposite, rest], at) =>
    verb === phrases[at - 1]?.[0] ? rest : `${isNegated ? opposite : verb} ${rest}`,
  );
  return `${leaf.field === RAW ? 'the raw text' : printable(leaf.field)} ${parts.join(isNegated ? ' nor ' : ' or ')}`;
}

function filterText(filter: Filter, context: FilterContext): string {
  if (filter.kind === 'not') {
    const { part } = filter;
    const isLeaf = part.kind === 'contains' || part.kind === 'field';
    return isLeaf ? leafText(part, true, context) : `not (${filterText(part, context)})`;
  }
  if (!('parts' in filter)) return leafText(filter, false, context);
  const texts = filter.parts.map((part) =>
    'parts' in part ? `(${filterText(part, context)})` : filterText(part, context),
  );
  return texts.join(`, ${filter.kind} `);
}

const LABEL = new RegExp(String.raw`^(${NAME})[:=][^/\\:]`, 'u');

/** What the user may not have expected of one condition. */
function noteOn(leaf: Leaf, context: FilterContext): string | null {
  if (leaf.kind === 'contains') {
    const name = LABEL.exec(leaf.text)?.[1];
    if (name && !fieldOf(name, context)) return `There is no field ${shown(name)}, so that is text.`;
    if (/^(?:and|or|not)$/.test(leaf.text))
      return `Among words, ${shown(leaf.text)} is a word too. The operator is ${leaf.text.toUpperCase()}.`;
    return /^(?:[<>]=?|[!=]?=)$/.test(leaf.text)
      ? `No field of this log stands before ${shown(leaf.text)}.`
      : null;
  }
  const { span, zone } = context;
  if (!logHas(leaf.field, context)) return `This log has no ${printable(leaf.field)}.`;
  if (leaf.field === 'time' && span)
    return `The log runs from ${timeText(span.from, zone)} to ${timeText(span.to - 1, zone)} (${zone}).`;
  if (!['text', 'any'].includes(fieldType(leaf.field)) || leaf.field === 'parse') return null;
  if (leaf.tests.some(({ is }) => is === 'exactly'))
    return 'After =, letter case counts. After a colon it does not.';
  return leaf.tests.some(({ is }) => is === 'text')
    ? 'A value must match whole. For a part of one, put * around it.'
    : null;
}

/** Sentences: what the filter means, and then whatever may explain why nothing passes it. */
export function describeFilter(filter: Filter, context: FilterContext): string[] {
  const notes = leavesOf(filter).flatMap((leaf) => noteOn(leaf, context) ?? []);
  return [`It was read as: ${filterText(filter, context)}.`, ...new Set(notes)];
}
