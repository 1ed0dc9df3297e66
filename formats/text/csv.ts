import { meaningOf } from '../../core/fields/key-names';
import { undefuse } from '../../core/text/csv';
import { frameRows } from '../entries';
import type { Environment, HeadingPlace, Reader } from '../format';
import type { Template } from '../template';
import { leavesOpen, splitCells } from './csv-cells';
import {
  csvHeading,
  DELIMITER_LINE,
  findHeader,
  headerColumns,
  isDeclaredHeader,
  isLaterHeader,
} from './csv-header';
import type { CsvHeader } from './csv-header';
import { csvTemplate } from './csv-template';
import { entryFold } from './entry-fold';
import type { Pair } from './pairs';
import { entryOf, readRecord } from './record';
import { learnRecords } from './record-settings';
import type { LearntRecords } from './record-settings';
import { plainSpelling } from './spreadsheet';
import { trialEnvironment } from './text-format';
import type { TextFormat } from './text-format';

interface CsvSettings extends CsvHeader, LearntRecords {
  /** Most records have a time, so a row with other text in its place is none: it holds totals or units. */
  timed: boolean;
}

function pairsOf(cells: readonly string[], { columns, delimiter }: CsvHeader, trims: boolean): Pair[] {
  const pairs: Pair[] = [];
  cells.forEach((cell, at) => {
    const key = columns[at] ?? `column${at + 1}`;
    if (cell === '' && key === `column${at + 1}`) return;
    const slot = meaningOf(key)?.slot;
    const text = undefuse(trims || slot !== 'message' ? cell.trim() : cell);
    pairs.push({ key, text: plainSpelling(text, slot, delimiter), kind: 'untyped' });
  });
  return pairs;
}

function framing({ delimiter, header }: CsvHeader): Required<Pick<Reader, 'directive' | 'continues'>> {
  const isOpen = entryFold(false, (open, line) => leavesOpen(line, open, delimiter));
  return {
    directive: (line) =>
      line === header ||
      DELIMITER_LINE.test(line) ||
      (line[0] === delimiter && line.replaceAll(delimiter, '').trim() === ''),
    continues: (_line, entry) => isOpen(entry),
  };
}

function rowsReader(settings: CsvSettings, environment: Environment): Reader {
  const { columns, delimiter, title, exported, timed } = settings;
  const { directive, continues } = framing(settings);
  const parse: Reader['parse'] = (text) => {
    if (settings.header === '' || title.includes(text)) return null;
    const { cells, open, broken } = splitCells(text, delimiter);
    while (cells.length > columns.length && cells.at(-1) === '') cells.pop();
    const pairs = pairsOf(cells, settings, !exported);
    const entry = readRecord(pairs, settings, environment);
    const isWhole = cells.length === columns.length && !open;
    // With too few or too many cells, only a timestamp in its place shows that it is a record.
    if (!entry || (!isWhole && entry.time === null)) return null;
    const holdsTime = ({ key, text }: Pair): boolean =>
      text.length > 1 && (key === settings.timeKey || meaningOf(key)?.slot === 'time');
    if (timed && entry.time === null && pairs.some(holdsTime)) return null;
    if (!isWhole)
      entry.repair(open ? 'a quote that is never closed' : 'more or fewer cells than the header has');
    else if (broken) entry.repair('text after a closing quote');
    return entry;
  };
  const isRecord = (line: string): boolean => {
    const entry = exported ? null : parse(line);
    return entry !== null && entry.time !== null && !entry.repaired;
  };
  const template = (line: string): Template | null => {
    const { cells, open, broken } = splitCells(line, delimiter);
    // Whether a row without a time is a record depends on the length of what stands in its place.
    return open || broken || (timed && parse(line)?.time == null)
      ? null
      : csvTemplate(line, cells, pairsOf(cells, settings, !exported), settings, environment);
  };
  // A quote that is never closed must not swallow the records below it.
  return {
    parse,
    template,
    directive,
    continues: (line, entry) => continues(line, entry) && !isRecord(line),
  };
}

/**
 * Reads the rows under the latest header. Its context is '' under the first header, and otherwise the delimiter and then
 * the header's line. Between a `sep=` line and its header, it is the delimiter alone.
 */
function csvReader(settings: CsvSettings, environment: Environment): Reader {
  const readers = new Map<string, Reader>();
  const awaitsHeader = (): boolean => reader.context.length === 1;
  const table = (): CsvSettings => {
    if (reader.context.length <= 1) return settings;
    const [delimiter, header] = [reader.context[0], reader.context.slice(1)];
    return { ...settings, delimiter, header, columns: headerColumns(header, delimiter) };
  };
  const current = (): Reader => {
    if (!readers.has(reader.context)) readers.set(reader.context, rowsReader(table(), environment));
    return readers.get(reader.context) as Reader;
  };
  const reader = {
    context: '',
    titles: settings.title,
    parse: (text: string) => current().parse(text),
    template: (line: string) => (awaitsHeader() ? null : (current().template?.(line) ?? null)),
    joinsTemplate: () => false,
    continues: (line: string, entry: readonly string[]) => current().continues?.(line, entry) ?? false,
    heading: (place: HeadingPlace) => csvHeading(table(), place),
    directive(line: string): boolean {
      const declared = DELIMITER_LINE.exec(line)?.[1];
      const delimiter = reader.context[0] ?? settings.delimiter;
      if (declared) reader.context = declared;
      else if (line === settings.header) reader.context = '';
      else if (awaitsHeader() ? isDeclaredHeader(line, settings) : isLaterHeader(line, settings, delimiter))
        reader.context = delimiter + line;
      return current().directive?.(line) ?? false;
    },
  };
  return reader;
}

function learn(lines: readonly string[]): CsvSettings {
  const header = findHeader(lines);
  const records: Pair[][] = [];
  let isOtherTable = false;
  const { directive, continues } = framing(header);
  const watching = (line: string): boolean => {
    isOtherTable = DELIMITER_LINE.test(line) || (isOtherTable && line !== header.header);
    return directive(line);
  };
  for (const { text } of frameRows(
    { directive: watching, continues, parse: () => null },
    header.found ? lines : [],
  )) {
    const { cells, open } = splitCells(text, header.delimiter);
    if (!isOtherTable && cells.length === header.columns.length && !open && !header.title.includes(text))
      records.push(pairsOf(cells, header, true));
  }
  const learnt = learnRecords(records);
  const top = records.slice(0, 10).map((pairs) => entryOf(pairs, learnt, trialEnvironment())?.time);
  // With nothing to learn from, the table lies among other lines, and only the time tells its rows from them.
  const timed = lines.length === 0 || top.filter(Boolean).length > top.length / 2;
  return { ...header, ...learnt, timed };
}

export const csv: TextFormat<CsvSettings> = {
  name: 'csv',
  title: 'CSV or TSV',
  samples: [
    'time,level,message,cart\n2026-03-01T10:00:00.000Z,info,cart saved,17\n2026-03-01T10:00:01.000Z,error,"save failed:\n""a"" is full",18',
    'Date\tTime\tClient IP\tMethod\tURL\tStatus\tDuration (ms)\n2026-03-01\t10:00:00\t192.0.2.10\tGET\t/a\t200\t12.5',
  ],
  learn,
  // Such rows come without their header, and so teach nothing.
  learnAmongOthers: () => learn([]),
  reader: csvReader,
  describe: (settings) => settings.description,
  suits: (settings) => settings.found,
};
