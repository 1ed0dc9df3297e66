import { meaningOf } from '../../core/fields/key-names';
import { undefuse } from '../../core/text/csv';
import { frameRows } from '../entries';
import type { Environment, Reader } from '../format';
import type { Template } from '../template';
import { leavesOpen, splitCells } from './csv-cells';
import { DELIMITER_LINE, findHeader, headerColumns, isLaterHeader } from './csv-header';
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
    if (title.includes(text)) return null;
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

/** Reads the rows under the latest header, which is its context. */
function csvReader(settings: CsvSettings, environment: Environment): Reader {
  const readers = new Map([['', rowsReader(settings, environment)]]);
  const current = (): Reader => {
    const header = reader.context;
    if (!readers.has(header)) {
      const columns = headerColumns(header, settings.delimiter);
      readers.set(header, rowsReader({ ...settings, header, columns }, environment));
    }
    return readers.get(header) as Reader;
  };
  const reader = {
    context: '',
    parse: (text: string) => current().parse(text),
    template: (line: string) => current().template?.(line) ?? null,
    joinsTemplate: () => false,
    continues: (line: string, entry: readonly string[]) => current().continues?.(line, entry) ?? false,
    directive(line: string): boolean {
      if (line === settings.header) reader.context = '';
      else if (isLaterHeader(line, settings)) reader.context = line;
      return current().directive?.(line) ?? false;
    },
  };
  return reader;
}

export const csv: TextFormat<CsvSettings> = {
  name: 'csv',
  title: 'CSV or TSV',
  samples: [
    'time,level,message,cart\n2026-03-01T10:00:00.000Z,info,cart saved,17\n2026-03-01T10:00:01.000Z,error,"save failed:\n""a"" is full",18',
    'Date\tTime\tClient IP\tMethod\tURL\tStatus\tDuration (ms)\n2026-03-01\t10:00:00\t192.0.2.10\tGET\t/a\t200\t12.5',
  ],
  learn(lines) {
    const header = findHeader(lines);
    const records: Pair[][] = [];
    for (const { text } of frameRows({ ...framing(header), parse: () => null }, header.found ? lines : [])) {
      const { cells, open } = splitCells(text, header.delimiter);
      if (cells.length === header.columns.length && !open && !header.title.includes(text))
        records.push(pairsOf(cells, header, true));
    }
    const learnt = learnRecords(records);
    const top = records.slice(0, 10).map((pairs) => entryOf(pairs, learnt, trialEnvironment())?.time);
    return { ...header, ...learnt, timed: top.filter(Boolean).length > top.length / 2 };
  },
  reader: csvReader,
  describe: (settings) => settings.description,
  suits: (settings) => settings.found,
};
