// Reads a file by its main format, and offers each line that this does not take to all the others. Every line
// is judged alone, so a second format is read wherever it begins, at any shard size, and while following.
import { firstLine } from './entries';
import type { Entry } from './entry';
import type { HeadingPlace, Reader } from './format';
import { LateTable, tableBegunBy } from './late-table';
import type { TableFormats } from './late-table';
import { isEntry } from './learn/inside';
import type { OtherFormats } from './learn/other-formats';
import { mayHoldEntry, TRACE } from './learn/signs';
import type { FurtherTemplate, Template } from './template';
import { entryFold } from './text/entry-fold';
import type { TextFormat } from './text/text-format';

interface Claim {
  line: string;
  /** Null for the main format. */
  format: TextFormat | null;
  reader: Reader;
  /** What the line gives alone. */
  entry: Entry | null;
}

/** These take whatever follows into the entry above, so they must be stopped at another format's entry. */
const GREEDY = /^(?:app|apache-error|nginx-error)$/;
const PROSE = /(?<![\w/])\p{L}{2,}:? \p{L}{2,}/u;

export class AnyLineReader implements Reader {
  readonly templatesEndEntries: boolean;
  readonly titles?: readonly string[];
  private readonly late: LateTable;
  private claims: (Claim | null)[] = [null, null];
  private readonly ownerOfEntry = entryFold<Claim | null | undefined>(undefined, (owner, line) =>
    owner === undefined ? this.claimOf(line) : owner,
  );

  constructor(
    private readonly name: string,
    private readonly main: Reader,
    private readonly others: OtherFormats,
    tables: TableFormats,
  ) {
    this.late = new LateTable(name, tables, others);
    this.titles = main.titles;
    this.templatesEndEntries = !main.continues;
  }

  get context(): string {
    const late = this.late.context;
    return (this.main.context ?? '') + (late ? `\0${late}` : '');
  }

  set context(context: string) {
    const [own, late = ''] = context.split('\0');
    if (this.main.context !== undefined) this.main.context = own;
    this.late.context = late;
    this.claims = [null, null];
  }

  directive(line: string): boolean {
    const isDirective = this.late.directive(line) || (this.main.directive?.(line) ?? false);
    if (isDirective) this.claims = [null, null];
    return isDirective;
  }

  heading(place: HeadingPlace): string[] {
    if (!this.hasTable) return this.main.heading?.(place) ?? [];
    const mixed = { ...place, original: null, isMixed: true };
    return [this.main, this.late.reader].flatMap((reader) => reader?.heading?.(mixed) ?? []);
  }

  isWhole(line: string): boolean {
    const claim = this.claimOf(line);
    return !claim?.reader.continues || this.isStrayRequest(claim);
  }

  continues(line: string, entry: readonly string[]): boolean {
    if (entry.length === 0) return this.claimOf(line) === null;
    const owner = this.ownerOfEntry(entry);
    if (!owner?.reader.continues?.(line, entry) || this.isStrayRequest(owner)) return false;
    const name = owner.format?.name ?? this.name;
    // Inside a quoted cell, any line is text.
    if (name !== 'csv' && tableBegunBy(line)) return false;
    if (!GREEDY.test(name) || TRACE.test(line)) return true;
    const claim = this.claimOf(line);
    if (!claim?.entry || claim.reader === owner.reader || (claim.format === null && this.name === 'plain'))
      return true;
    return claim.format === this.others.groups.text ? claim.entry.time === null : !isEntry(claim.entry);
  }

  parse(text: string): Entry | null {
    const claim = this.claimOf(firstLine(text));
    if (!claim) return this.main.parse(text);
    // An entry is handed out once, since its taker may change it.
    this.claims = this.claims.map((known) => (known === claim ? null : known));
    if (claim.line === text) return claim.entry;
    return claim.format ? this.others.parseAs(claim.format, text) : claim.reader.parse(text);
  }

  /** Only the reader that has the first turn can promise that no other would take a line. */
  template(line: string): Template | null {
    const claim = this.claimOf(line);
    return claim?.reader === (this.hasTable ? this.late.reader : this.main) &&
      !(this.hasTable && this.name === 'plain')
      ? (claim.reader.template?.(line) ?? null)
      : null;
  }

  joinsTemplate(line: string, entry: readonly string[]): boolean {
    const { main } = this;
    return (main.joinsTemplate ?? main.continues)?.call(main, line, entry) ?? false;
  }

  furtherTemplate(line: string): FurtherTemplate | null {
    return this.hasTable ? null : (this.main.furtherTemplate?.(line) ?? null);
  }

  /** A request that only the reader of free text could read. It has no stack trace, and may be a damaged line. */
  private isStrayRequest({ format, entry }: Claim): boolean {
    return format === this.others.groups.text && entry?.level === null && entry.status !== null;
  }

  private get hasTable(): boolean {
    return this.late.format !== null;
  }

  /** Framing asks about a line, then its neighbour, and then parses it. */
  private claimOf(line: string): Claim | null {
    const [newer, older] = this.claims;
    if (newer?.line === line) return newer;
    if (older?.line === line) return older;
    const claim = this.judge(line);
    if (claim) this.claims = [claim, newer ?? older];
    return claim;
  }

  private judge(line: string): Claim | null {
    const { main, name } = this;
    const table = this.late.format;
    const row = table && this.claimAs(table, line);
    const opensQuote = (): boolean => line.split('"').length % 2 === 0;
    if (row && (!row.entry?.repaired || (row.reader.continues && opensQuote()))) return row;
    const begins = !main.continues?.(line, []);
    const own = begins ? { line, format: null, reader: main, entry: main.parse(line) } : null;
    if (name === 'plain') return (mayHoldEntry(line) && this.otherClaim(line)) || own;
    // The first line of a longer entry may seem damaged by itself.
    if (own?.entry && (!own.entry.repaired || (main.continues && name !== 'csv'))) return own;
    if (own && main.continues && opensQuote()) return own;
    const other = this.otherClaim(line, Boolean(own?.entry));
    return other ?? (own?.entry ? own : (row ?? own));
  }

  private claimAs(format: TextFormat, line: string): Claim | null {
    const entry = this.others.parseAs(format, line);
    return entry && { line, format, reader: this.others.reader(format), entry };
  }

  /** With `isRepaired`, the main format has read the line after a fashion, and gives way only to an exact match. */
  private otherClaim(line: string, isRepaired = false): Claim | null {
    const { lines, text } = this.others.groups;
    if (/^(?:\t|\s\s)/.test(line)) return null;
    for (const format of lines) {
      const claim = format.name === this.name ? null : this.claimAs(format, line);
      if (
        claim?.entry &&
        !claim.entry.repaired &&
        (isRepaired ? claim.entry.time !== null : isEntry(claim.entry))
      )
        return claim;
    }
    const claim = isRepaired || this.name === text.name ? null : this.claimAs(text, line);
    if (!claim?.entry || !this.isOwnEntry(claim.entry, line)) return null;
    const isOfRequests =
      this.name === 'common' || this.others.groups.requests.some(({ name }) => name === this.name);
    if (isOfRequests && this.isStrayRequest(claim))
      claim.entry.repair('a request that does not fit the format of the others');
    return claim;
  }

  /** Tells an entry of free text from a damaged line of the main format, which stays unparsed. */
  private isOwnEntry({ time, level, status, message, method }: Entry, line: string): boolean {
    if (this.name === 'plain')
      return status !== null || (time !== null && (level !== null || /^[\d[]/.test(line)));
    if (/^[{"]|":/.test(line) && this.name === 'json') return false;
    if (this.main.directive && line.split(/[,;\t]/).length > 3) return false;
    if (level !== null) return true;
    if (status !== null) return !this.main.directive && line.split(/ HTTP\/|\d:\d\d:\d\d/).length <= 3;
    return (
      time !== null &&
      method === null &&
      /^[\d[]/.test(line) &&
      !line.includes('"') &&
      PROSE.test(message ?? '')
    );
  }
}
