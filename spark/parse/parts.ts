// A parsed table is the union of a few cached parts: one for each round of each dialect, and one for the lines
// that were read here. In a part, a row without a `recipe` could not be read, and stands as an unparsed line.
import {
  declaredField,
  derivationOf,
  fieldsFrom,
  fieldType,
  STANDARD_FIELDS,
} from '../../core/fields/fields';
import type { FieldType } from '../../core/fields/fields';
import type { ReadLine } from '../../workers/parse/given-lines';
import { literal } from '../sql-text';
import type { EntryField, OwnColumn, SqlEntry } from './dialect';
import type { Parsing } from './parsing';
import { anyOf, firstOf } from './sheet';
import type { Sql } from './sheet';
import { routeOf } from './values';

export const ENTRY_FIELDS = fieldsFrom('log') as Exclude<EntryField, 'error'>[];

const TABLE_TYPES: Partial<Record<FieldType, string>> = {
  time: 'BIGINT',
  status: 'INT',
  bytes: 'BIGINT',
  duration: 'DOUBLE',
};
export const ENTRY_TYPES = Object.fromEntries(
  ENTRY_FIELDS.map((field) => [field, TABLE_TYPES[fieldType(field)] ?? 'STRING']),
) as Record<(typeof ENTRY_FIELDS)[number], string>;

const MAX_OWN_COLUMNS = 500;
const OPTIONAL_FIELDS = [...STANDARD_FIELDS.keys()].filter((field) => declaredField(field)?.source !== 'row');

export interface Part {
  view: string;
  own: Set<string>;
  /** The rows that could not be read. */
  unread: { count: number; bytes: number };
  /** The unread rows up to this id were read by a later part. */
  readUpTo: number;
}

/** Gathers the parts of one log, and what is known of their rows. */
export class Parts {
  readonly all: Part[] = [];
  readonly totals = { rows: 0, repaired: 0, unparsed: 0, from: Infinity, to: -Infinity };
  private readonly columns = new Map<string, string>();
  /** For each field that the log has, the id of its first row, and its position in that row. */
  private readonly firstSeen = new Map<string, [id: number, place: number]>();

  private readonly found = new Map<string, boolean>();

  constructor(private readonly parsing: Parsing) {}

  /** Reads each line of `source` as the entry says, and caches the result. */
  async add(entry: SqlEntry, source: string, recipes: OwnColumn[][]): Promise<Part> {
    const view = this.parsing.newView();
    const own = new Set([...entry.own.keys()].filter((name) => this.addColumn(name)));
    await this.parsing.query(`CACHE LAZY TABLE ${view} AS ${this.select(entry, own, source)}`);
    const part = { view, own, unread: { count: 0, bytes: 0 }, readUpTo: -1 };
    await this.count(part, recipes);
    this.all.push(part);
    return part;
  }

  /** Notes an entry that was read on this machine. What was only ever inferred is listed last, as it is here. */
  noteFound(entry: NonNullable<ReadLine>): void {
    for (const name of [...ENTRY_FIELDS.filter((field) => entry[field] !== null), ...entry.extra.keys()])
      this.found.set(
        name,
        (this.found.get(name) ?? !this.firstSeen.has(name)) && Boolean(entry.found?.includes(name)),
      );
  }

  get fields(): string[] {
    const { firstSeen, totals } = this;
    const has = (field: string): boolean =>
      !OPTIONAL_FIELDS.includes(field) ||
      firstSeen.has(field) ||
      (field === 'message' && totals.unparsed > 0);
    const names = [...[...STANDARD_FIELDS.keys()].filter(has), ...this.ownColumns.keys()];
    const isFound = (name: string): boolean => this.found.get(derivationOf(name)?.from ?? name) === true;
    return [...names.filter((name) => !isFound(name)), ...names.filter(isFound)];
  }

  get ownColumns(): Map<string, string> {
    const seen = [...this.firstSeen].filter(([name]) => this.columns.has(name));
    seen.sort(([, one], [, other]) => one[0] - other[0] || one[1] - other[1]);
    return new Map(seen.map(([name]) => [name, this.columns.get(name) as string]));
  }

  /** The query of the whole table. */
  union(): string {
    const selects = this.all.map(({ view, own, unread, readUpTo }) => {
      const others = [...this.ownColumns].map(([name, column]) =>
        own.has(name) ? column : `${literal(null)} AS ${column}`,
      );
      const columns = [
        'id',
        'raw',
        'crlf',
        ...[...STANDARD_FIELDS.keys()].map((field) => `\`${field}\``),
        ...others,
      ];
      const rest = readUpTo === Infinity ? '' : ` OR id > ${readUpTo}`;
      const kept = unread.count > 0 && readUpTo >= 0 ? ` WHERE recipe IS NOT NULL${rest}` : '';
      return `SELECT ${columns.join(', ')} FROM ${view}${kept}`;
    });
    return selects.join('\nUNION ALL ');
  }

  private addColumn(name: string): boolean {
    if (!this.columns.has(name) && this.columns.size < MAX_OWN_COLUMNS)
      this.columns.set(name, `own_${this.columns.size}`);
    if (!this.columns.has(name))
      this.parsing.warn(
        `The log has over ${MAX_OWN_COLUMNS} columns. The rest are only in each row’s raw text.`,
      );
    return this.columns.has(name);
  }

  private select(entry: SqlEntry, own: Set<string>, source: string): string {
    const { sheet, fields } = entry;
    const recipe = sheet.let(`IF(${anyOf(...entry.fallbacks)}, NULL, ${entry.recipe})`);
    const ifRead = (value: Sql, otherwise = 'NULL'): Sql => `IF(${recipe} IS NULL, ${otherwise}, ${value})`;
    const values = Object.fromEntries(
      ENTRY_FIELDS.map((field) => {
        const value = `CAST(${firstOf(fields.get(field) ?? [])} AS ${ENTRY_TYPES[field]})`;
        return [
          field,
          field === 'message' ? ifRead(value, 'raw') : fields.has(field) ? sheet.let(ifRead(value)) : value,
        ];
      }),
    );
    const isError = `${values.status} >= 400 OR ${values.level} IN ('error', 'fatal')`;
    const columns = {
      ...values,
      route: routeOf(values.path),
      error: ifRead(firstOf([...(fields.get('error') ?? []), isError, 'false']), 'false'),
      parse: ifRead(entry.parse, "'unparsed'"),
      recipe,
      tag: literal(this.parsing.tag),
      ...Object.fromEntries(
        [...own].map((name) => [this.columns.get(name), ifRead(firstOf(entry.own.get(name) ?? []))]),
      ),
    };
    const named = Object.entries(columns).map(([name, value]) => `${value} AS \`${name}\``);
    return sheet.select(['id', 'file', 'line', 'layout', 'modified', 'crlf', 'raw', ...named], source);
  }

  /** Being the first query of the part, this is what fills the cache. */
  private async count(part: Part, recipes: OwnColumn[][]): Promise<void> {
    const optional = new Set(
      recipes.flat().flatMap(({ name, always }) => (!always && part.own.has(name) ? name : [])),
    );
    const watched = [...OPTIONAL_FIELDS, ...optional];
    const firsts = watched.map((name) => `min(IF(\`${this.columns.get(name) ?? name}\` IS NULL, NULL, id))`);
    const rows = await this.parsing.query(`SELECT recipe, count(*), min(id), count_if(parse = 'repaired'),
      count_if(parse = 'unparsed'), min(time), max(time), sum(IF(recipe IS NULL, octet_length(message), 0)), ${firsts.join(', ')}
      FROM ${part.view} GROUP BY recipe`);
    const { totals } = this;
    for (const [recipe, count, firstId, repaired, unparsed, from, to, bytes, ...ids] of rows as number[][]) {
      if (recipe === null) {
        part.unread = { count, bytes };
        continue;
      }
      totals.rows += count;
      totals.repaired += repaired;
      totals.unparsed += unparsed;
      totals.from = Math.min(totals.from, from ?? Infinity);
      totals.to = Math.max(totals.to, to ?? -Infinity);
      OPTIONAL_FIELDS.forEach((field, at) => this.noteFirstRow(field, ids[at], 0));
      for (const [place, { name, always }] of recipes[recipe].entries())
        this.noteFirstRow(name, always ? firstId : ids[watched.indexOf(name)], place);
    }
  }

  private noteFirstRow(name: string, id: number | null | undefined, place: number): void {
    if (id != null && id < (this.firstSeen.get(name)?.[0] ?? Infinity)) this.firstSeen.set(name, [id, place]);
  }
}
