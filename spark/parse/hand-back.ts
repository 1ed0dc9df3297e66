// As the kernel does, the cluster hands back the lines that it cannot be sure of, and Sluice's own reader takes them.
import type { ReadLine } from '../../workers/parse/given-lines';
import { marked } from '../parsed-table';
import { literal } from '../sql-text';
import { SqlEntry } from './dialect';
import type { Layout } from './dialect';
import type { Parsing } from './parsing';
import { ENTRY_FIELDS } from './parts';
import type { Part, Parts } from './parts';
import { unreadRowsOf } from './rounds';

const MAX_LINES = 100_000;
/** The entries go back in one message, at about twice this size. */
const MAX_BYTES = 24 * 2 ** 20;
const LINES_PER_BATCH = 2000;

type UnreadRow = [
  id: number,
  file: string,
  line: number,
  layout: number,
  modified: number,
  crlf: boolean,
  raw: string,
];

async function readRows(parsing: Parsing, rows: UnreadRow[], layouts: Layout[]): Promise<ReadLine[]> {
  const entries: ReadLine[] = [];
  while (entries.length < rows.length) {
    const [, , , layout, modified] = rows[entries.length];
    const next = rows.slice(entries.length, entries.length + LINES_PER_BATCH);
    const end = next.findIndex((row) => row[3] !== layout || row[4] !== modified);
    const texts = next.slice(0, end < 0 ? undefined : end).map((row) => row[6]);
    const read = await parsing.inWorker('readLines', [
      texts,
      { ...layouts[layout], clock: parsing.clock(modified) },
    ]);
    for (const { entry } of read) entries.push(entry);
  }
  return entries;
}

/** A JSON file may be one list, whose brackets have lines of their own. */
const isBracket = ([, , , layout, , , raw]: UnreadRow, layouts: Layout[]): boolean =>
  /^[[\]]\s*$/.test(raw) && (layouts[layout].choice.settings as { listed?: boolean } | null)?.listed === true;

async function upload(parsing: Parsing, parts: Parts, rows: UnreadRow[], entries: ReadLine[]): Promise<void> {
  const lists = new Map<string, number>();
  const cells = [];
  for (const [at, row] of rows.entries()) {
    const entry = entries[at];
    if (entry) parts.noteFound(entry);
    const list = JSON.stringify([...(entry?.extra.keys() ?? [])]);
    if (!lists.has(list)) lists.set(list, lists.size);
    const values = ENTRY_FIELDS.map((field) => (entry ? entry[field] : field === 'message' ? row[6] : null));
    const own = [...(entry?.extra ?? [])].flatMap(([name, value]) =>
      value === null ? [] : [[name, marked(value)]],
    );
    const state = entry ? (entry.repaired ? 'repaired' : 'ok') : 'unparsed';
    cells.push([
      ...row,
      lists.get(list) as number,
      state,
      entry?.error ?? null,
      JSON.stringify(Object.fromEntries(own)),
      ...values,
    ]);
    await parsing.yieldIfDue();
  }
  const place = ['id', 'file', 'line', 'layout', 'modified', 'crlf', 'raw'];
  const columns = [
    ...place,
    'list',
    'state',
    'is_error',
    'own',
    ...ENTRY_FIELDS.map((field) => `given_${field}`),
  ];
  const view = await parsing.upload(columns, cells);

  const entry = new SqlEntry(parsing.logZone);
  entry.recipe = 'int(list)';
  entry.parse = 'state';
  entry.set({
    error: 'boolean(is_error)',
    ...Object.fromEntries(ENTRY_FIELDS.map((field) => [field, `given_${field}`])),
  });
  const recipes = [...lists.keys()].map((list) =>
    (JSON.parse(list) as string[]).map((name) => ({ name, always: true })),
  );
  const own = entry.sheet.let(`from_json(own, 'MAP<STRING, STRING>')`);
  for (const name of new Set(recipes.flat().map((column) => column.name)))
    entry.keep(name, `${own}[${literal(name)}]`);
  const typed = `bigint(id) AS id, file, bigint(line) AS line, layout, modified, boolean(crlf) AS crlf`;
  await parts.add(entry, `(SELECT ${typed}, ${columns.slice(6).join(', ')} FROM ${view})`, recipes);
}

/** Fetches the part's unread rows, up to a limit, and parses them here. The rest stay unparsed, with a warning. */
export async function handBack(parsing: Parsing, parts: Parts, part: Part, layouts: Layout[]): Promise<void> {
  const { count, bytes } = part.unread;
  const limit = Math.min(
    parsing.options.mostHandedBack ?? MAX_LINES,
    Math.floor((MAX_BYTES * count) / (bytes || 1)),
  );
  const fetched =
    limit > 0
      ? ((await parsing.query(
          `SELECT * FROM ${unreadRowsOf(part)} ORDER BY id LIMIT ${limit}`,
        )) as UnreadRow[])
      : [];
  const rows = fetched.filter((row) => !isBracket(row, layouts));
  const entries = await readRows(parsing, rows, layouts);
  let unread = count;
  if (rows.length < fetched.length || entries.some(Boolean)) {
    await upload(parsing, parts, rows, entries);
    part.readUpTo = fetched[fetched.length - 1][0];
    unread -= fetched.length;
  }
  parts.totals.rows += unread;
  parts.totals.unparsed += unread;
  if (fetched.length === count) return;
  const amount = (count - fetched.length).toLocaleString('en');
  parsing.warn(
    `${amount} lines are too unusual for the cluster to read, and too many to be fetched. They count as unparsed, ` +
      'although Sluice might read some of them in a local file. See them with is:unparsed.',
  );
}
