// Says in words what a file's notes mean to the user.
import type { FileFinding, FileReading } from '../../core/api/engine';
import { printable } from '../../core/text/printable';
import { formatCount } from '../../core/text/quantity-text';
import { ORDER_NAMES } from '../../core/time/date-order';
import { unitTitle } from '../../core/time/durations';
import type { FormatChoice } from '../choice';
import type { NoteKey } from '../notes';
import { nameIn } from './counts';
import type { Count, Counts } from './counts';

/** A doubt, without its count and example. */
export interface Doubt extends Omit<FileFinding, 'text'> {
  sentence: string;
}

export interface FileNotes {
  choice: FormatChoice;
  counts: Counts;
  /** Whether the user named the zone of the log. */
  hasZone: boolean;
}

const UNIT_ADVICE = 'If that is wrong, set the duration unit (--duration-unit).';

function dateSentence({ facts: { dates }, dateOrder }: FormatChoice): string | null {
  if (!dates) return null;
  const order = ORDER_NAMES[dates.order];
  if (dates.misfit)
    return `Dates are read as ${order}, but ${dates.misfit} cannot be, and is read as it fits. Set the date order (--date-order).`;
  if (dates.doubt === null || dateOrder) return null;
  return `Dates such as ${dates.doubt} are ambiguous, and are read as ${order}. If that is wrong, set the date order (--date-order).`;
}

function sentencesOf(key: NoteKey, { choice, hasZone }: FileNotes): (string | null | undefined)[] {
  const name = nameIn(key);
  if (key === 'date') return [dateSentence(choice)];
  if (key === 'dateless')
    return ['The times have no date, and are put in the 24 hours before the file was last written.'];
  if (key === 'zone')
    return [
      hasZone
        ? null
        : 'Times name a zone that is not known or means several, and are read as UTC. If that is wrong, set the zone (--log-tz).',
    ];
  if (key === 'unit ') return [choice.unitWarning];
  if (key.startsWith('unit ')) {
    const guess = choice.facts.units[name];
    return [
      guess?.isSure ? null : `"${name}" names no unit, and is read as ${guess?.unit ?? 'ms'}. ${UNIT_ADVICE}`,
    ];
  }
  if (key.startsWith('doubt ')) return [`Some lines ${name}.`];
  const { unitWarning, warnings = [] } = (key.startsWith('format ') && choice.facts.descriptions[name]) || {};
  return [choice.durationUnit ? null : unitWarning, ...warnings];
}

const findingOf = ({ count, line, first }: Count): Omit<FileFinding, 'text'> => ({
  count,
  line: line + 1,
  example: first,
});

export const doubtsOf = (notes: FileNotes): Doubt[] =>
  [...notes.counts].flatMap(([key, count]) =>
    sentencesOf(key, notes).flatMap((sentence) => (sentence ? { sentence, ...findingOf(count) } : [])),
  );

export const repairsOf = ({ counts }: FileNotes): FileFinding[] =>
  [...counts].flatMap(([key, count]) =>
    key.startsWith('repair ') ? { text: nameIn(key), ...findingOf(count) } : [],
  );

const LONGEST_QUOTE = 160;

/** `count` is over all files, and the example is from the first, which is named if there are several. */
export function doubtWarning({ sentence, line, example }: Doubt, count: number, file: string | null): string {
  const quote = printable(example.slice(0, LONGEST_QUOTE)) + (example.length > LONGEST_QUOTE ? '…' : '');
  const place = `line ${formatCount(line)}${file === null ? '' : ` of ${file}`}`;
  return `${sentence} It concerns ${count === 1 ? place : `${formatCount(count)} entries, such as ${place}`}: ${quote}`;
}

/** What is taken for granted, and is no cause for a warning. */
export function assumptionsOf({ choice, counts }: FileNotes, logZone: string): string[] {
  const { dates, yearSteps, repeats } = choice.facts;
  const turns = yearSteps.reduce((sum, [, step]) => sum + step, 0);
  return [
    `Times that name no zone are in ${logZone}.`,
    counts.has('yearless') && 'Times without a year end at most a day after the file was last written.',
    turns > 0 &&
      `They begin ${turns === 1 ? 'a year' : `${turns} years`} earlier than that alone would put them, since their months come round again.`,
    repeats.length > 0 && 'Where the times step back as the clocks went back, the hour is taken to repeat.',
    dates && `Dates in numbers are read as ${ORDER_NAMES[dates.order]}.`,
    choice.durationUnit && `Durations that name no unit are in ${unitTitle(choice.durationUnit)}.`,
  ].filter((sentence) => typeof sentence === 'string');
}

export const formatsOf = ({ choice, counts }: FileNotes): FileReading['formats'] => [
  { name: choice.name, title: choice.title },
  ...[...counts.keys()]
    .filter((key) => key.startsWith('format ') && nameIn(key) !== choice.name)
    .map((key) => ({
      name: nameIn(key),
      title: choice.facts.descriptions[nameIn(key)]?.title ?? nameIn(key),
    })),
];
