// Reads the lines of one dialect on the cluster. The first round knows the shapes at the top of the files. Each
// later one learns from samples of the lines that are left, and reads only those, from the cache.
import { SluiceError } from '../../core/api/errors';
import { environmentOf } from '../../formats/file-clock';
import { SqlEntry } from './dialect';
import type { Dialect, Layout, Sample } from './dialect';
import type { DialectMaker } from './dialects';
import type { Parsing } from './parsing';
import type { Part, Parts } from './parts';
import { Sheet } from './sheet';
import type { NumberedLines } from './stretches';

const MAX_ROUNDS = 3;
const MAX_SAMPLES = 2000;
/** A longer line is left to Sluice's own reader. */
const MAX_LINE_BYTES = 65_536;

export const unreadRowsOf = ({ view }: Part): string =>
  `(SELECT id, file, line, layout, modified, crlf, raw FROM ${view} WHERE recipe IS NULL)`;

async function samplesOf(parsing: Parsing, dialect: Dialect, part: Part): Promise<Sample[]> {
  const sheet = new Sheet();
  const columns = [`${dialect.shapeOf(sheet)} AS shape`, 'layout', 'raw'];
  const shaped = sheet.select(
    columns,
    `(SELECT * FROM ${unreadRowsOf(part)} WHERE octet_length(raw) <= ${MAX_LINE_BYTES})`,
  );
  // Two samples of each shape, since one of them may be unreadable for a reason other than its shape.
  const rows =
    await parsing.query(`SELECT min(struct(layout, raw)), max(struct(layout, raw)), count(*) AS lines
    FROM (${shaped}) GROUP BY shape ORDER BY lines DESC, 1 LIMIT ${MAX_SAMPLES}`);
  return (rows as [...{ layout: number; raw: string }[], number][]).flatMap((row) =>
    (row.slice(0, 2) as { layout: number; raw: string }[]).map(({ layout, raw }) => ({
      layout,
      line: raw,
      count: row[2] as number,
    })),
  );
}

/** Gives the last part. Its unread rows are those that no round could read. */
export async function readInRounds(
  parsing: Parsing,
  parts: Parts,
  {
    make,
    layouts,
    lines,
    until,
    isSmall,
  }: {
    make: DialectMaker;
    layouts: (Layout | null)[];
    lines: NumberedLines;
    until: number;
    isSmall: boolean;
  },
): Promise<Part> {
  const environment = environmentOf(parsing.clock(Date.now()));
  const known = new Set<string>();
  const read = async (dialect: Dialect, source: string): Promise<Part> => {
    const entry = new SqlEntry(parsing.logZone);
    const recipes = dialect.recipeColumns();
    if (recipes.length > 0) dialect.compile(entry);
    else entry.fallBackIf('true');
    entry.fallBackIf(`octet_length(raw) > ${MAX_LINE_BYTES}`);
    return parts.add(entry, source, recipes);
  };
  const teach = async (dialect: Dialect, samples: Sample[]): Promise<Dialect> => {
    for (const sample of samples) {
      if (sample.line.length <= MAX_LINE_BYTES) dialect.learn(sample);
      await parsing.yieldIfDue();
    }
    return dialect;
  };

  const before = parts.totals.rows;
  const first = await teach(
    make({ layouts, environment, isSmall, isFirstRound: true, known }),
    lines.samples,
  );
  let part = await parsing.withProgressTo(until, () => read(first, lines.source));
  if (lines.count !== null && parts.totals.rows - before + part.unread.count !== lines.count)
    throw new SluiceError(
      'input',
      'The files changed while the cluster was reading them. Open the log again.',
    );

  for (let round = 2; round <= MAX_ROUNDS && part.unread.count > 0; round++) {
    const dialect = make({ layouts, environment, isSmall, isFirstRound: false, known });
    if (!dialect.learnsLater) break;
    await teach(dialect, await samplesOf(parsing, dialect, part));
    if (dialect.recipeColumns().length === 0) break;
    const next = await read(dialect, unreadRowsOf(part));
    part.readUpTo = Infinity;
    part = next;
  }
  return part;
}
