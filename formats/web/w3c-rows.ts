import { toMillis } from '../../core/time/durations';
import type { DurationUnit } from '../../core/time/durations';
import { timeOfDay } from '../../core/time/spellings';
import { DAY, HOUR, wallTime } from '../../core/time/zone';
import type { Zone } from '../../core/time/zone';
import { Entry, extraName } from '../entry';
import type { Step, Template, Test } from '../template';
import { clientOf, present, setTarget, setWallTime, wholeOrText } from '../values';
import { decodePercent } from './escapes';
import { align, ENDS_IN_CLOCK, valueCost } from './w3c-align';
import { canHold, columnsOf, isMissing, passes } from './w3c-columns';
import type { Column } from './w3c-columns';
import type { Header } from './w3c-header';
import { splitRow } from './w3c-split';
import type { Row } from './w3c-split';

export const isCloudFront = (fields: string): boolean => fields.includes('x-edge-location');

/** Without its status a row would pass for a request that went well. Proxies write 0 for "no answer". */
export const REPAIRED_STATUS = /^(?:\d{3}|0|-|)$/;
/** Incapsula writes the host, without a scheme, in front of the path. */
export const HOST_AND_PATH = /^[\w-]+\.[\w.-]*[a-z]\//i;

const ROLES = ['date', 'clock', 'client', 'method', 'path', 'target', 'status', 'bytes', 'duration'] as const;

/** Reads the rows under one header. */
export class W3cRows {
  readonly columns: Column[];
  private readonly names: string[];
  readonly cloudFront: boolean;
  private readonly dateAt: number;
  private readonly clockAt: number;
  private readonly statusAt: number;
  private lastDate = '';
  private lastMidnight = NaN;

  constructor(
    readonly header: Header,
    readonly unit: DurationUnit,
    private readonly zone: Zone,
    /** Nothing has told the unit, so a `time-taken` with a fraction is in seconds, as the standard has it. */
    readonly unitIsOpen = false,
  ) {
    this.columns = columnsOf(header.fields);
    this.names = this.columns.map(({ name }) => extraName(name));
    this.cloudFront = isCloudFront(header.fields);
    [this.dateAt, this.clockAt, this.statusAt] = ['date', 'clock', 'status'].map((wanted) =>
      this.columns.findIndex(({ field }) => field === wanted),
    );
  }

  /** Null unless the row fits its columns as it stands. */
  parse(line: string): Entry | null {
    const row = splitRow(line, this.columns.length);
    return this.isSound(row.values) ? this.entryOf(row.values, row, false) : null;
  }

  /** Whether a row is sound and nearly all that it holds is usual, so that it can be told to be of these columns. */
  fitsWell(line: string): boolean {
    const { values } = splitRow(line, this.columns.length);
    if (!this.isSound(values) || (this.statusAt >= 0 && isMissing(values[this.statusAt]))) return false;
    return this.columns.filter((column, at) => valueCost(column, values[at]) > 0).length <= 1;
  }

  parseUnsound(line: string): Entry | null {
    const row = splitRow(line, this.columns.length);
    const values = this.repair(row.values);
    const entry = values && this.entryOf(values, row, true);
    const surplus = row.values.length - this.columns.length;
    const flaw =
      surplus === 0 ? 'a value that does not fit its column' : `too ${surplus < 0 ? 'few' : 'many'} values`;
    entry?.repair(`a row with ${flaw}`);
    return entry;
  }

  /** Each column's value, `-` where it has none; null if the words cannot be aligned with confidence. */
  repair(words: readonly string[]): string[] | null {
    const values = align(this.columns, words);
    if (!values) return null;
    if (this.statusAt >= 0 && !REPAIRED_STATUS.test(values[this.statusAt] ?? 'unknown')) return null;
    const held = values.map((value, at) =>
      value !== null && (at === this.statusAt || !this.columns[at].field || canHold(this.columns[at], value))
        ? value
        : '-',
    );
    return held.some((value) => value !== '-') ? held : null;
  }

  template(line: string): Template | null {
    const row = splitRow(line, this.columns.length);
    const isRepaired = !this.isSound(row.values);
    const owners = isRepaired ? this.ownersOf(row) : [...this.columns.keys()];
    if (!owners || this.header.offset !== null || (this.clockAt >= 0 && this.dateAt < 0)) return null;
    if (this.unitIsOpen) return null;
    const steps: Step[] = [];
    // A value that is absent may leave its separator behind.
    const gaps = isRepaired ? line.split(/\S+/) : [];
    let before = '';
    for (const [at, owner] of owners.entries()) {
      const quote = row.quoted?.[at] ? '"' : '';
      const step: Step = { before: (gaps[at] ?? before) + quote, scan: quote ? 'quoted' : 'bare' };
      if (isRepaired) step.test = this.fitsAs(row.values, at);
      steps.push(step);
      before = quote + row.separator;
      if (owner < 0) continue;
      const column = this.columns[owner];
      const role = ROLES.find((known) => known === column.field);
      if (role) step.role = role;
      else step.field = column.field ?? this.names[owner];
      if (quote && !role) step.noBackslash = true;
      if (role === 'duration') step.unit = this.unit;
      const decode = this.decodingOf(column, row, quote !== '');
      if (decode) step.decode = decode;
    }
    // Free text in front could be a directive, and two sources of the query cannot be told to the kernel.
    if (steps[0].before === '' && !steps[0].role) return null;
    if (steps.some(({ role }) => role === 'target') && steps.some(({ field }) => field === 'query'))
      return null;
    return {
      steps,
      end: before.slice(0, -1) + (line.endsWith(' ') ? ' ' : ''),
      ...(isRepaired && { isRepaired }),
    };
  }

  /** The column that each word of a short row goes to, if it gives a field, or -1. Null if that depends on its value. */
  private ownersOf({ values: words, quoted, separator }: Row): number[] | null {
    const sources: Set<number>[] = [];
    if (words.length >= this.columns.length || quoted || separator !== ' ' || !this.repair(words))
      return null;
    align(this.columns, words, sources);
    const owners = words.map(() => -1);
    for (const [at, column] of this.columns.entries()) {
      const found = [...sources[at]];
      // A column with several sources has a value only where their words are equal.
      if (!column.field || found.includes(-1) || found.some((word) => isMissing(words[word] ?? 'a')))
        continue;
      if (found.length > 1 || Number.isNaN(found[0])) return null;
      if (canHold(column, words[found[0]])) owners[found[0]] = at;
    }
    return owners;
  }

  /** Takes the words that weigh in an alignment just as this one does. */
  private fitsAs(words: readonly string[], at: number): Test {
    const near = this.columns.slice(Math.max(at - 1, 0), at + 2 + this.columns.length - words.length);
    const weightsOf = (word: string): string =>
      [
        isMissing(word),
        ENDS_IN_CLOCK.test(word),
        near.some(({ field }) => field === 'status') && REPAIRED_STATUS.test(word),
        ...near.flatMap((column) => [
          valueCost(column, word),
          passes(column.kind.usualAfterSpace ?? /^/, word),
        ]),
      ].join();
    const weights = weightsOf(words[at]);
    return {
      name: `${at} of ${words.length} ${weights}`,
      passes: (word) => weightsOf(word) === weights,
      anyDigits: true,
    };
  }

  isSound(values: readonly string[]): boolean {
    const { columns } = this;
    if (values.length !== columns.length) return false;
    for (let at = 0; at < columns.length; at++) {
      if (columns[at].field === null || canHold(columns[at], values[at])) continue;
      // IIS's mail server writes 0 for no status. After a real status, it is the substatus of a shifted row.
      const before = values[at - 1] ?? '-';
      const followsStatus = !isMissing(before) && valueCost(columns[at], before) === 0;
      if (at !== this.statusAt || values[at] !== '0' || followsStatus) return false;
    }
    return true;
  }

  private decodingOf({ field }: Column, row: Row, quoted: boolean): Step['decode'] {
    if (field === null) return 'digits';
    if (this.cloudFront) return field === 'agent' || field === 'referrer' ? 'percent' : undefined;
    return field === 'agent' && !quoted && row.separator === ' ' ? 'plus' : undefined;
  }

  private entryOf(values: readonly string[], row: Row, repaired: boolean): Entry | null {
    const entry = new Entry();
    if (this.clockAt >= 0 && !this.setTime(entry, values[this.dateAt], values[this.clockAt])) return null;
    for (let at = 0; at < values.length; at++) {
      const column = this.columns[at];
      const value = values[at];
      if (column.field === null) entry.extra.set(this.names[at], wholeOrText(value));
      else if (present(value) === null) continue;
      else if (column.field === 'agent' || column.field === 'referrer') {
        const spelt = repaired ? value.includes(' ') : row.quoted?.[at] === true;
        const decode = this.decodingOf(column, row, spelt);
        entry[column.field] =
          decode === 'plus'
            ? value.replaceAll('+', ' ')
            : decode === 'percent'
              ? decodePercent(value)
              : value;
      } else this.setField(entry, column, value);
    }
    return entry;
  }

  private setField(entry: Entry, { field }: Column, value: string): void {
    switch (field) {
      case 'client':
        entry.client = clientOf(value);
        break;
      case 'path':
      case 'target':
        setTarget(entry, value[0] !== '/' && HOST_AND_PATH.test(value) ? `http://${value}` : value);
        break;
      case 'status':
      case 'bytes':
        entry[field] = value === '-1' ? null : Number(value);
        break;
      case 'duration':
        entry.duration = toMillis(Number(value), this.unitIsOpen && value.includes('.') ? 's' : this.unit);
        break;
      case 'user':
      case 'host':
      case 'method':
      case 'query':
      case 'protocol':
        entry[field] = value;
    }
  }

  private setTime(entry: Entry, date: string | undefined, clock: string): boolean {
    const ofDay = timeOfDay(clock);
    if (ofDay === null) return false;
    if (date !== undefined) {
      if (date !== this.lastDate) {
        this.lastDate = date;
        this.lastMidnight = wallTime(+date.slice(0, 4), +date.slice(5, 7), +date.slice(8, 10));
      }
      return setWallTime(entry, this.lastMidnight + ofDay, this.header.offset, this.zone);
    }
    const begun = this.header.date;
    if (begun === null) {
      entry.keep('time', clock);
      return true;
    }
    // A clock well before the header's has passed midnight.
    const wall = Math.floor(begun / DAY) * DAY + ofDay;
    return setWallTime(entry, wall < begun - HOUR ? wall + DAY : wall, this.header.offset, this.zone);
  }
}
