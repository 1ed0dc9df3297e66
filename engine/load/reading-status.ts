import type { FileInfo, FileReading } from '../../core/api/engine';
import { durationUnitOf } from '../../formats/choice';
import type { FormatChoice } from '../../formats/choice';
import { assumptionsOf, doubtsOf, doubtWarning, formatsOf, repairsOf } from '../../formats/learn/doubts';
import type { Doubt } from '../../formats/learn/doubts';
import { MAX_COLUMNS } from '../../store/limits';
import type { FoundFile } from '../input/find-files';
import type { FileProgress } from './file-progress';
import type { LogStore } from './log-store';

const MOST_WARNINGS = 50;

export const NO_ENTRIES = 'The log has no entries: it holds only blank lines or headers.';

const isGuessed = (store: LogStore, { index, mixed }: FileProgress): boolean =>
  mixed && store.files[index].guessEncoding;

/** What a file's notes say, and what that was worked out from. */
interface Account {
  choice: FormatChoice;
  revision: number;
  doubts: Doubt[];
  reading: Omit<FileReading, 'doubts'>;
}

/** The status is asked for many times a second, and of thousands of files only a few have changed. */
const accounts = new WeakMap<FileProgress, Account>();

function accountOf(store: LogStore, file: FileProgress, hasZone: boolean): Account {
  const { format: choice, logZone } = store.files[file.index];
  const { counts, revision } = file.learning;
  const known = accounts.get(file);
  if (known?.choice === choice && known.revision === revision) return known;
  const notes = { choice, counts, hasZone };
  const reading = {
    formats: formatsOf(notes),
    assumptions: assumptionsOf(notes, logZone),
    repairs: repairsOf(notes),
    dateOrder: choice.facts.dates?.order ?? null,
  };
  const account = { choice, revision, doubts: doubtsOf(notes), reading };
  accounts.set(file, account);
  return account;
}

/** The files, and the warnings that their doubts give. A doubt that several files share is one warning. */
export function describeFiles(
  store: LogStore,
  files: FileProgress[],
  hasZone: boolean,
): { files: FileInfo[]; doubts: string[] } {
  const read = files.map((file) => accountOf(store, file, hasZone));
  const totals = new Map<string, number>();
  for (const { doubts } of read)
    for (const { sentence, count } of doubts) totals.set(sentence, (totals.get(sentence) ?? 0) + count);
  const warnings = new Map<string, string>();
  const described = files.map((file, at): FileInfo => {
    const { choice, doubts, reading } = read[at];
    const path = file.input.source.name;
    const findings = doubts.map((doubt) => {
      const { sentence, count, line, example } = doubt;
      const text =
        warnings.get(sentence) ??
        doubtWarning(doubt, totals.get(sentence) ?? 0, files.length > 1 ? path : null);
      warnings.set(sentence, text);
      return { text, count, line, example };
    });
    const { formats, assumptions, repairs, dateOrder } = reading;
    return {
      path,
      size: file.input.extent().size,
      format: choice.name,
      formatTitle: choice.title,
      encoding: isGuessed(store, file) ? 'windows-1252' : file.input.encoding,
      durationUnit: durationUnitOf(choice),
      reading: { formats, assumptions, doubts: findings, repairs, dateOrder },
    };
  });
  return { files: described, doubts: [...warnings.values()] };
}

export function shareRead(found: FoundFile[], files: FileProgress[]): number | null {
  if (found.some(({ size }) => size === null)) return null;
  const total = found.reduce((sum, { size }) => sum + (size ?? 0), 0);
  const done = files.reduce(
    (sum, { input, position }) => sum + (input.weight * position) / input.expectedSize(),
    0,
  );
  return total > 0 ? Math.min(done / total, 1) : 0;
}

export const guessWarning = ([first, ...others]: string[]): string =>
  `Some lines of ${first}${others.length > 0 ? ` and ${others.length} more` : ''} are not UTF-8, and were read as ` +
  'Windows-1252. If they look wrong, name the encoding (--encoding).';

/** The problems, and then what was assumed. */
export function warningsOf(
  store: LogStore,
  files: FileProgress[],
  problems: string[],
  doubts: string[],
): string[] {
  const warnings = new Set(problems);
  const guessed = files.filter((file) => isGuessed(store, file));
  if (guessed.length > 0) warnings.add(guessWarning(guessed.map(({ input }) => input.source.name)));
  for (const { format } of store.files) for (const warning of format.warnings) warnings.add(warning);
  for (const doubt of doubts) warnings.add(doubt);
  if (store.names.hasTooMany) {
    warnings.add(
      `The log has over ${MAX_COLUMNS} columns. The rest are shown with each row, but cannot be filtered, and only JSON lines export them.`,
    );
  }
  return firstWarnings(warnings);
}

export function firstWarnings(warnings: Set<string>): string[] {
  const more = warnings.size - MOST_WARNINGS;
  return more > 0
    ? [...[...warnings].slice(0, MOST_WARNINGS), `There are ${more} more warnings.`]
    : [...warnings];
}
