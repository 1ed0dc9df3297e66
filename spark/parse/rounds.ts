// Reads the lines of one dialect on the cluster. The first round knows the shapes at the top of the files. Each
// later one learns from specimens of the lines that are left, and reads only those, from the cache.
import { SluiceError } from '../../core/api/errors';
import { environmentOf } from '../../formats/file-clock';
import { SqlEntry } from './dialect';
import type { Dialect, Layout, Specimen } from './dialect';
import type { DialectMaker } from './dialects';
import type { Parsing } from './parsing';
import type { Part, Parts } from './parts';
import { Sheet } from './sheet';
import type { NumberedLines } from './stretches';

const MOST_ROUNDS = 3;
const MOST_SPECIMENS = 2000;
/** A longer line is left to Sluice's own reader. */
const LONGEST_LINE = 65_536;

export const oddRowsOf = ({ view }: Part): string =>
  `(SELECT id, file, line, layout, modified, crlf, raw FROM ${view} WHERE recipe IS NULL)`;

async function specimensOf(parsing: Parsing, dialect: Dialect, part: Part): Promise<Specimen[]> {
  const sheet = new Sheet();
  const columns = [`${dialect.shapeOf(sheet)} AS shape`, 'layout', 'raw'];
  const shaped = sheet.select(
    columns,
    `(SELECT * FROM ${oddRowsOf(part)} WHERE octet_length(raw) <= ${LONGEST_LINE})`,
  );
  // Two of each, since a line may be odd in more than its shape.
  const rows =
    await parsing.query(`SELECT min(struct(layout, raw)), max(struct(layout, raw)), count(*) AS lines
    FROM (${shaped}) GROUP BY shape ORDER BY lines DESC, 1 LIMIT ${MOST_SPECIMENS}`);
  return (rows as [...{ layout: number; raw: string }[], number][]).flatMap((row) =>
    (row.slice(0, 2) as { layout: number; raw: string }[]).map(({ layout, raw }) => ({
      layout,
      line: raw,
      count: row[2] as number,
    })),
  );
}

/** Gives the last part, whose odd rows no round could read. */
export async function readInRounds(
  parsing: Parsing,
  parts: Parts,
  {
    make,
    layouts,
    lines,
    until,
  }: { make: DialectMaker; layouts: (Layout | null)[]; lines: NumberedLines; until: number },
): Promise<Part> {
  const environment = environmentOf(parsing.clock(Date.now()));
  const known = new Set<string>();
  const read = async (dialect: Dialect, source: string): Promise<Part> => {
    const entry = new SqlEntry(parsing.logZone);
    const recipes = dialect.recipeColumns();
    if (recipes.length > 0) dialect.compile(entry);
    else entry.doubt('true');
    entry.doubt(`octet_length(raw) > ${LONGEST_LINE}`);
    return parts.add(entry, source, recipes);
  };
  const teach = async (dialect: Dialect, specimens: Specimen[]): Promise<Dialect> => {
    for (const specimen of specimens) {
      if (specimen.line.length <= LONGEST_LINE) dialect.learn(specimen);
      await parsing.breathe();
    }
    return dialect;
  };

  const before = parts.totals.rows;
  const first = await teach(make({ layouts, environment, isFirstRound: true, known }), lines.specimens);
  let part = await parsing.upTo(until, () => read(first, lines.source));
  if (lines.count !== null && parts.totals.rows - before + part.odd.count !== lines.count)
    throw new SluiceError(
      'input',
      'The files changed while the cluster was reading them. Open the log again.',
    );

  for (let round = 2; round <= MOST_ROUNDS && part.odd.count > 0; round++) {
    const dialect = make({ layouts, environment, isFirstRound: false, known });
    if (!dialect.learnsLater) break;
    await teach(dialect, await specimensOf(parsing, dialect, part));
    if (dialect.recipeColumns().length === 0) break;
    const next = await read(dialect, oddRowsOf(part));
    part.readUpTo = Infinity;
    part = next;
  }
  return part;
}
