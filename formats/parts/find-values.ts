// Where in a text a value that was read from it may have stood. Readers do not say, so each value is looked for.
import type { Part, Span } from '../../core/api/parts';
import type { Value } from '../../core/fields/fields';
import { levelOf, levelOfLetter } from '../../core/fields/levels';
import { DATE_ORDERS } from '../../core/time/date-order';
import { ANY_UNIT, DURATION_UNITS, durationOf, isAmount } from '../../core/time/durations';
import type { DurationUnit } from '../../core/time/durations';
import type { Clock } from '../../core/time/pieces';
import { clockAt, epochAt, stampAt } from '../../core/time/spellings';
import { MINUTE } from '../../core/time/zone';

export type Place = Span & Pick<Part, 'unit' | 'dateOrder'>;

export interface Setting {
  clock: Clock;
  /** The file's unit for bare durations, where that is known. */
  unit: DurationUnit | null;
}

const MAX_PLACES = 64;
const WORD_START = /(?<![\p{L}\d])[\p{L}\d]|(?<=\b[IWEF])\d/gu;
const WORD = /(?<![\w./-])(?:\p{L}+|\d\d)(?![a-z/])/gu;
const QUANTITY = new RegExp(
  String.raw`(?<![\w.])(?:\d\d:\d\d:\d\d(?:\.\d+)?|(?:\d+(?:\.\d+)? ?(?:${ANY_UNIT})){1,4}(?!\p{L})|\d+(?:\.\d+)?(?:e-?\d+)?(?![\w.]))`,
  'gu',
);

const spanOf = ({ index, 0: text }: RegExpExecArray): Span => ({ from: index, to: index + text.length });

/** A reader may know a zone or a year that the text leaves out, so a time with the same seconds comes second. */
function timePlaces(text: string, time: number, clock: Clock): Place[] {
  const exact: Place[] = [];
  const near: Place[] = [];
  for (const { index: from } of text.matchAll(WORD_START)) {
    const stamps = DATE_ORDERS.map((order) => stampAt(text, from, clock, order));
    const at = stamps.findIndex((stamp) => stamp?.time === time);
    const stamp = stamps[at] ?? stamps.find(Boolean) ?? clockAt(text, from, clock) ?? epochAt(text, from);
    if (!stamp) continue;
    const isOpen = at >= 0 && stamps.some((other) => other && other.time !== time);
    const place = { from, to: stamp.end, ...(isOpen && { dateOrder: DATE_ORDERS[at] }) };
    if (stamp.time === time) exact.push(place);
    else if ((stamp.time - time) % MINUTE === 0) near.push(place);
    if (exact.length + near.length === MAX_PLACES) break;
  }
  return [...exact, ...near];
}

/** Those that name their unit come first, and then bare numbers in the file's unit. */
function durationPlaces(text: string, duration: number, usual: DurationUnit | null): Place[] {
  const quantities = [...text.matchAll(QUANTITY)];
  const named = quantities.filter(([each]) => !isAmount(each) && durationOf(each, 'ms') === duration);
  const bare = [...new Set([usual ?? 'ms', ...DURATION_UNITS])].flatMap((unit) =>
    quantities
      .filter(([each]) => isAmount(each) && durationOf(each, unit) === duration)
      .map((match) => ({ ...spanOf(match), unit })),
  );
  return [...named.map(spanOf), ...bare];
}

const levelPlaces = (text: string, level: Value): Place[] =>
  [...text.matchAll(WORD)]
    .filter(([word]) => (levelOf(word) ?? levelOfLetter(word)) === level)
    // `log` and `30` are levels too, but seldom in free text.
    .sort(([a], [b]) => Number(/^[A-Z]/.test(b)) - Number(/^[A-Z]/.test(a)))
    .map(spanOf);

const isWordy = (character: string | undefined): boolean => /[\p{L}\d]/u.test(character ?? '');

/** Whether text that ends or begins at `edge` runs on outwards, as `200` does in `1200` or `10.200`. */
const runsOn = (text: string, edge: number, step: 1 | -1): boolean =>
  isWordy(text[edge]) &&
  (isWordy(text[edge + step]) || (text[edge + step] === '.' && /\d/.test(text.charAt(edge + 2 * step))));

function literalPlaces(text: string, written: string): Place[] {
  const places: Place[] = [];
  for (
    let from = -1, tries = 0;
    tries < MAX_PLACES && (from = text.indexOf(written, from + 1)) >= 0;
    tries++
  ) {
    const to = from + written.length;
    if (!runsOn(text, from, -1) && !runsOn(text, to - 1, 1)) places.push({ from, to });
  }
  return places;
}

/** Each place where the value of a field or column may stand, the likeliest first. */
export function placesOf(text: string, name: string, value: Value, { clock, unit }: Setting): Place[] {
  if (value === null || value === '') return [];
  if (name === 'time') return timePlaces(text, Number(value), clock);
  if (name === 'duration') return durationPlaces(text, Number(value), unit);
  if (name === 'level') return levelPlaces(text, value);
  const written = String(value);
  // Formats escape quotes, and W3C logs write no space.
  const spellings = new Set([
    written,
    JSON.stringify(written).slice(1, -1),
    ...['+', '%20'].map((space) => written.replaceAll(' ', space)),
  ]);
  const places = [...spellings].flatMap((spelling) => literalPlaces(text, spelling));
  if (places.length > 0 || typeof value !== 'number') return places;
  return [...text.matchAll(QUANTITY)].filter(([each]) => Number(each) === value).map(spanOf);
}
