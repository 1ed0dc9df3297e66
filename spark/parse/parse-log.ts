import type { FileInfo, OpenRequest } from '../../core/api/engine';
import { fieldBehind } from '../../core/fields/names';
import { guessWarning } from '../../engine/load/reading-status';
import type { Work } from '../../engine/tasks/growing-cache';
import type { Session } from '../client/session';
import type { ParsedTable } from '../parsed-table';
import { quoted } from '../sql-text';
import { chooseFormats, sampleHeads } from './choose-formats';
import type { Heads, LogFile } from './choose-formats';
import { DIALECTS } from './dialects';
import type { DialectMaker } from './dialects';
import { handBack } from './hand-back';
import { encodingNamed, linesOf } from './lines';
import { listFiles, Unreadable } from './list-files';
import type { ClusterFile } from './list-files';
import { parquetFiles, readParquet } from './parquet';
import { Parsing } from './parsing';
import type { ParseOptions } from './parsing';
import { Parts } from './parts';
import { readInRounds } from './rounds';
import { Layouts, numberLines } from './stretches';
import { survey } from './survey';

export type { ParseOptions };

const SMALL_LINES = 20_000;

type Described = Pick<ParsedTable, 'files' | 'aliases' | 'zone'>;

/** The shares of the progress bar at which the survey and the first rounds end. */
const SURVEYED = 0.2;
const PARSED = 0.95;

function describe(parsing: Parsing, files: LogFile[]): Described {
  const encoding = encodingNamed(parsing.request.encoding);
  const guessed = files.filter(({ recoded }) => recoded && encoding === 'guess');
  if (guessed.length > 0) parsing.warn(guessWarning(guessed.map(({ name }) => name)));
  for (const { choice } of files) for (const warning of choice.warnings) parsing.warn(warning);
  const infoOf = ({ name, size, textSize, recoded, choice }: LogFile): FileInfo => ({
    path: name,
    size: /\.(?:gz|bz2)$/.test(name) ? textSize : size,
    format: choice.name,
    formatTitle: choice.title,
    encoding: encoding === 'guess' ? (recoded ? 'windows-1252' : 'utf-8') : encoding,
    durationUnit: choice.durationUnit,
  });
  return {
    files: files.map(infoOf),
    aliases: Object.assign({}, ...[...new Set(files.map(({ choice }) => choice.aliases))].reverse()),
    zone: files.find(({ head }) => head?.zone)?.head?.zone ?? parsing.logZone,
  };
}

async function readText(parsing: Parsing, parts: Parts, found: ClusterFile[]): Promise<Described> {
  const encoding = encodingNamed(parsing.request.encoding);
  const heads: Heads = new Map();
  await sampleHeads(parsing, found, heads);
  if ([...heads.values()].every((head) => head instanceof Unreadable)) throw [...heads.values()][0];
  const lines = await linesOf(parsing, found, encoding);
  const files = await chooseFormats(
    parsing,
    await parsing.withProgressTo(SURVEYED, () => survey(parsing, found, lines)),
    heads,
  );

  const layouts = new Layouts();
  let lastId = 0;
  const firstIds = new Map(files.map((file) => [file, (lastId += file.lines) - file.lines]));
  const dialectOf = ({ choice }: Pick<LogFile, 'choice'>): DialectMaker =>
    DIALECTS.get(choice.name) as DialectMaker;
  const isSmall = lastId <= SMALL_LINES;
  if (!isSmall && files.some(({ choice }) => choice.name === 'json' && choice.hasInside))
    parsing.warn(
      'Messages hold pairs, JSON or log lines, which a cluster reads only as text in a log of this size. They give no fields or errors.',
    );
  const dialects = [...new Set(files.map(dialectOf))];
  for (const [at, make] of dialects.entries()) {
    const own = files.filter((file) => dialectOf(file) === make);
    const part = await readInRounds(parsing, parts, {
      make,
      isSmall,
      lines: await numberLines(parsing, lines, own, { layouts, firstIds }),
      layouts: layouts.all.map((layout) => (dialectOf(layout) === make ? layout : null)),
      until: SURVEYED + ((PARSED - SURVEYED) * (at + 1)) / dialects.length,
    });
    if (part.unread.count > 0) await handBack(parsing, parts, part, layouts.all);
  }
  return describe(parsing, files);
}

/** See `ParsedTable.owners`. */
async function ownersOf(
  parsing: Parsing,
  view: string,
  columns: Map<string, string>,
  log: Described,
): Promise<Map<string, string[]>> {
  const owners = new Map<string, string[]>();
  for (const [name, column] of log.files.length > 1 ? columns : []) {
    if (fieldBehind(name, log) === null) continue;
    const rows = await parsing.query(`SELECT DISTINCT file FROM ${view} WHERE ${quoted(column)} IS NOT NULL`);
    if (rows.length < log.files.length)
      owners.set(
        name,
        rows.map(([file]) => file as string),
      );
  }
  return owners;
}

/** Has the cluster parse a log and cache its rows. What it leaves there goes when the session is closed. */
export async function parseLog(
  session: Session,
  request: OpenRequest,
  work: Work,
  options: ParseOptions,
): Promise<ParsedTable> {
  const parsing = new Parsing(session, request, work, options);
  try {
    await parsing.prepare();
    const found = await listFiles(parsing);
    const parts = new Parts(parsing);
    const parquet = await parquetFiles(parsing, found);
    const described =
      parquet.length > 0
        ? { files: await readParquet(parsing, parts, parquet), aliases: {}, zone: parsing.logZone }
        : await readText(parsing, parts, found);
    const view = parsing.newView();
    await parsing.query(`CREATE TEMPORARY VIEW ${view} AS ${parts.union()}`);
    const { from, to, ...counts } = parts.totals;
    const span = from <= to ? { from, to } : { from: null, to: null };
    return {
      view,
      ...described,
      ...counts,
      ...span,
      fields: parts.fields,
      ownColumns: parts.ownColumns,
      owners: await ownersOf(parsing, view, parts.ownColumns, described),
      warnings: parsing.warnings,
      complete: parsing.complete,
    };
  } finally {
    await parsing.end();
  }
}
