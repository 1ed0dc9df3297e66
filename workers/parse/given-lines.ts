// Reads lines that were handed over, of a file that lies on a cluster.
import type { ReadOptions } from '../../core/api/options';
import type { Value } from '../../core/fields/fields';
import { durationUnitOf } from '../../formats/choice';
import type { FormatChoice } from '../../formats/choice';
import { chooseFormat } from '../../formats/choose';
import { createReader } from '../../formats/create-reader';
import { frameRows, parseSafely, resume } from '../../formats/entries';
import type { Entry } from '../../formats/entry';
import { environmentOf } from '../../formats/file-clock';
import type { FileClock } from '../../formats/file-clock';
import { doubtsOf } from '../../formats/learn/doubts';
import { learnLines } from '../../formats/learn/learn-lines';
import { firstZone } from './detect-file';
import type { Detection } from './detect-file';

/** An entry without its methods, which do not cross threads. Null is an unparsed row. */
export type ReadLine =
  (Omit<Entry, 'keep' | 'note' | 'repair' | 'extra'> & { extra: Map<string, Value> }) | null;

export async function detectHead(
  _: unknown,
  lines: string[],
  clock: FileClock,
  options: ReadOptions,
): Promise<Detection> {
  const { choice, counts } = await learnLines(
    await chooseFormat(lines, options),
    lines,
    environmentOf(clock),
  );
  // Only the top of the file is seen here, so its guesses have no count.
  const guesses = doubtsOf({
    choice,
    counts: new Map([...counts].filter(([key]) => !key.startsWith('doubt '))),
    hasZone: options.logZone !== undefined,
  });
  const warnings = [
    ...choice.warnings,
    ...guesses.map(({ sentence }) => sentence),
    ...(choice.unitWarning ? [choice.unitWarning] : []),
  ];
  const format = { ...choice, warnings, durationUnit: durationUnitOf(choice) };
  return { format, zone: await firstZone(clock, format, lines) };
}

/** Each text is one row, read alone. With `framed`, they are a file's first lines, and are cut into rows first. */
export async function readLines(
  _: unknown,
  texts: string[],
  how: { choice: FormatChoice; context: string; clock: FileClock; framed?: boolean },
): Promise<{ text: string; line: number; entry: ReadLine }[]> {
  const reader = await createReader(how.choice, environmentOf(how.clock));
  resume(reader, how.context);
  const rows = how.framed
    ? frameRows(reader, texts)
    : texts.map((text, from) => ({ text, from, orphan: reader.continues?.(text.split('\n', 1)[0], []) }));
  return Array.from(rows, ({ text, from, orphan }) => ({
    text,
    line: from + 1,
    entry: orphan ? null : parseSafely(reader, text),
  }));
}
