// Cuts each split into stretches of one layout, and joins every line to its stretch, which gives its number.
import type { FormatChoice } from '../../formats/choice';
import { environmentOf } from '../../formats/file-clock';
import type { Definition } from '../../formats/user/definition';
import { w3c } from '../../formats/web/w3c';
import type { LogFile } from './choose-formats';
import type { Layout, Sample } from './dialect';
import { beginsEntry } from './dialects/format-file';
import { IS_BLANK, IS_DIRECTIVE, joinEntries } from './lines';
import type { Parsing } from './parsing';

/** Numbers the distinct layouts of a log. */
export class Layouts {
  readonly all: Layout[] = [];
  private readonly numbers = new Map<string, number>();
  private readonly keys = new WeakMap<FormatChoice, string>();

  numberOf(choice: FormatChoice, context: string): number {
    if (!this.keys.has(choice))
      this.keys.set(choice, JSON.stringify([choice.name, choice.settings, choice.facts.units]));
    const key = `${this.keys.get(choice)} ${context}`;
    if (!this.numbers.has(key)) this.numbers.set(key, this.all.push({ choice, context }) - 1);
    return this.numbers.get(key) as number;
  }
}

/** The lines at which a file's layout changes, each with the new layout. */
function changesIn(parsing: Parsing, file: LogFile, layouts: Layouts): { line: number; layout: number }[] {
  const { choice, directives, first } = file;
  const changes = [{ line: 1, context: '' }];
  if (choice.name === 'w3c') {
    const reader = w3c.reader(choice.settings as never, environmentOf(parsing.clock(file.modified)));
    for (const { line, text } of directives) {
      reader.directive?.(text);
      const context = reader.context ?? '';
      // Nothing above the first row needs a layout of its own.
      if (line < (first?.line ?? 0)) changes[0].context = context;
      else if (context !== changes[changes.length - 1].context) changes.push({ line, context });
    }
  }
  return changes.map(({ line, context }) => ({ line, layout: layouts.numberOf(choice, context) }));
}

export interface NumberedLines {
  /** A query with `id`, `file`, `line`, `layout`, `modified`, `crlf` and `raw`, for each row. */
  source: string;
  /** How many rows that gives; null if lines are joined into entries. */
  count: number | null;
  samples: Sample[];
}

const COLUMNS = ['source', 'uri', 'block', 'first', 'last', 'to_line', 'to_id', 'file', 'layout', 'modified'];

/** The files are all of one dialect. `firstIds` holds the id of each one's line 0. */
export async function numberLines(
  parsing: Parsing,
  lines: string,
  files: LogFile[],
  { layouts, firstIds }: { layouts: Layouts; firstIds: Map<LogFile, number> },
): Promise<NumberedLines> {
  const stretches = [];
  const samples = [];
  for (const file of files) {
    const changes = changesIn(parsing, file, layouts);
    for (const { block, position, line, lines: count } of file.splits) {
      const toLine = line - position;
      for (const [at, { line: from, layout }] of changes.entries()) {
        const first = Math.max(from, line) - toLine;
        const last = Math.min(changes[at + 1]?.line ?? Infinity, line + count) - 1 - toLine;
        const toId = toLine + (firstIds.get(file) as number);
        if (first <= last)
          stretches.push([
            file.source,
            file.uri,
            block,
            first,
            last,
            toLine,
            toId,
            file.name,
            layout,
            file.modified,
          ]);
      }
    }
    const top = file.head?.lines ?? (file.first ? [file.first.text] : []);
    for (const line of top) samples.push({ layout: changes[0].layout, line, count: 1 });
    await parsing.yieldIfDue();
  }
  const typed = COLUMNS.map((name) =>
    name === 'uri' || name === 'file' ? name : `bigint(${name}) AS ${name}`,
  );
  const numbered = `(SELECT /*+ BROADCAST(s) */ position + to_id AS id, file, position + to_line AS line,
    int(layout) AS layout, modified, crlf, raw
    FROM ${lines} l JOIN (SELECT ${typed.join(', ')} FROM ${await parsing.upload(COLUMNS, stretches)}) s
    ON l.source = s.source AND l.uri = s.uri AND l.block = s.block AND position BETWEEN s.first AND s.last)`;

  const { name, settings } = files[0].choice;
  const begins = name === 'format-file' ? beginsEntry(settings as Definition, 'raw') : null;
  if (begins) return { source: joinEntries(numbered, begins, files.length), count: null, samples };
  const isW3c = name === 'w3c';
  return {
    source: `(SELECT * FROM ${numbered} WHERE NOT ${IS_BLANK}${isW3c ? ` AND NOT ${IS_DIRECTIVE}` : ''})`,
    count: files.reduce((sum, file) => sum + file.nonBlank - (isW3c ? file.directiveCount : 0), 0),
    samples,
  };
}
