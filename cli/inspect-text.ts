import type { FileFinding, FileInfo, FileReading } from '../core/api/engine';
import { NO_ERROR_SIGNS } from '../core/api/error-signs';
import { printable } from '../core/text/printable';
import { formatCount } from '../core/text/quantity-text';
import { ORDER_NAMES } from '../core/time/date-order';
import { unitTitle } from '../core/time/durations';
import type { FieldSource } from './field-sources';
import { table } from './table';
import { styled } from './terminal';

export interface Inspection extends Pick<FileInfo, 'path' | 'encoding' | 'durationUnit'>, FileReading {
  entries: number;
  repaired: number;
  unparsed: number;
  /** The first line that could not be read. */
  firstUnparsed: Pick<FileFinding, 'line' | 'example'> | null;
  errorsKnown: boolean;
  fields: FieldSource[];
}

const LONGEST_VALUE = 60;
const LONGEST_LINE = 400;

const shortened = (text: string, longest: number): string =>
  text.length > longest ? `${text.slice(0, longest)}…` : text;

const quoted = ({ line, example }: Pick<FileFinding, 'line' | 'example'>): string =>
  `${styled('dim', `line ${formatCount(line)}:`)} ${printable(shortened(example.split('\n', 1)[0], LONGEST_LINE), '\t')}`;

const indented = (text: string): string => text.replace(/^/gm, '  ');

const section = (title: string, lines: string[]): string =>
  lines.length === 0 ? '' : `${styled('bold', title)}\n${indented(lines.join('\n'))}`;

function origin({ from, key, within, line, characters }: FieldSource): string {
  if (from === 'implied') return 'worked out by the format';
  if (from === 'place') return `line ${formatCount(line)}, characters ${characters?.join('-')}`;
  return `${within ? 'in ' : ''}${from} ${key}`;
}

/** A warning ends in the count and example of the whole log. Here they are those of one file. */
function doubtText(doubt: FileFinding): string {
  const sentence = doubt.text.replace(/ It concerns [^]*/, '');
  return `${styled('yellow', printable(sentence))}\n  ${formatCount(doubt.count)} in all, such as ${quoted(doubt)}`;
}

function totals(file: Inspection): string {
  const { formats, encoding, durationUnit, dateOrder, entries, repaired, unparsed, errorsKnown } = file;
  const lines = {
    Format: printable(formats.map(({ name, title }) => `${name}: ${title}`).join('; ')),
    Encoding: printable(encoding),
    Durations: durationUnit && `in ${unitTitle(durationUnit)}`,
    Dates: dateOrder && ORDER_NAMES[dateOrder],
    Entries: `${formatCount(entries)}, of which ${formatCount(repaired)} repaired`,
    Errors: !errorsKnown && `unknown (${NO_ERROR_SIGNS})`,
    Unparsed: file.firstUnparsed && `${formatCount(unparsed)}, such as ${quoted(file.firstUnparsed)}`,
  };
  return Object.entries(lines)
    .flatMap(([name, text]) => (text ? `${name.padEnd(9)}  ${text}` : []))
    .join('\n');
}

/** One file's inspection for people. */
export function inspectionText(file: Inspection): string {
  const { path, fields, assumptions, doubts, repairs } = file;
  const places = new Map(
    fields.filter(({ from }) => from === 'place').map((source) => [source.line, source]),
  );
  const sources = table(
    ['field', 'from', 'example'].map((heading) => ({ heading })),
    fields.map((source) => [
      source.field,
      origin(source),
      source.text && shortened(source.text, LONGEST_VALUE),
    ]),
  );
  return [
    section(printable(path), [totals(file)]),
    section('Fields', fields.length > 0 ? [sources, ...[...places.values()].map(quoted)] : []),
    section(
      'Assumed',
      assumptions.map((text) => printable(text)),
    ),
    section('Doubts', doubts.length === 0 ? ['None.'] : doubts.map(doubtText)),
    section(
      'Repairs',
      repairs.map(
        (repair) => `${formatCount(repair.count)} × ${printable(repair.text)}\n  ${quoted(repair)}`,
      ),
    ),
  ]
    .filter(Boolean)
    .join('\n\n');
}
