// Rows under a `#Fields` whose names are not the W3C's: Exchange's, with commas, and Zeek's. Their values are
// always delimited, so they need no aligning.
import { meaningOf, plainKey } from '../../core/fields/key-names';
import type { Slot } from '../../core/fields/key-names';
import { levelOf } from '../../core/fields/levels';
import { durationOf } from '../../core/time/durations';
import type { DurationUnit } from '../../core/time/durations';
import { anyTime, epochMillis } from '../../core/time/spellings';
import { dialectOf } from '../catalogue/dialects';
import { Entry, extraName } from '../entry';
import type { Environment } from '../format';
import type { RecordDialect } from '../record-dialect';
import type { Purpose, Role, Template } from '../template';
import { Cutter, run } from '../templates/cutter';
import { stampSlot } from '../templates/stamps';
import { splitCells } from '../text/csv-cells';
import { clientOf, present, setStamp, setTarget, wholeOrText } from '../values';
import type { Header } from './w3c-header';
import { splitRow } from './w3c-split';

/** Exchange's tracking, protocol and proxy logs. */
const EXCHANGE: RecordDialect['keys'] = {
  remoteendpoint: 'client',
  clientipaddress: 'client',
  authenticateduser: 'user',
  urlhost: 'host',
  urlstem: 'path',
  totalrequesttime: 'duration',
  data: 'message',
  // `>` or `<`, for the direction of `data`.
  event: null,
};

/** The column that gives each field. */
function placesOf(names: readonly string[], known: RecordDialect['keys']): Map<number, Slot> {
  const best = new Map<Slot, { at: number; rank: number }>();
  for (const [at, name] of names.entries()) {
    const key = plainKey(name);
    const meaning = Object.hasOwn(known, key) ? { slot: known[key], rank: -1, weak: false } : meaningOf(name);
    // Zeek's logs of other protocols use such names as `size` for other things.
    if (!meaning?.slot || (meaning.weak && meaning.slot !== 'path')) continue;
    if (meaning.rank < (best.get(meaning.slot)?.rank ?? Infinity))
      best.set(meaning.slot, { at, rank: meaning.rank });
  }
  return new Map([...best].map(([slot, { at }]) => [at, slot]));
}

export class W3cRecords {
  /** Of the duration; null if there is none. */
  readonly unit: DurationUnit | null;
  private readonly names: string[];
  private readonly slots: Map<number, Slot>;

  constructor(
    private readonly header: Header,
    private readonly environment: Environment,
  ) {
    this.names = header.fields.split(' ');
    const isZeek = header.style === 'zeek';
    this.slots = placesOf(this.names, isZeek ? (dialectOf(this.names)?.keys ?? {}) : EXCHANGE);
    const name = this.names.find((_, at) => this.slots.get(at) === 'duration');
    const unit = name === undefined ? null : isZeek ? 's' : (meaningOf(name)?.unit ?? 'ms');
    this.unit = unit && (environment.durationUnit ?? unit);
  }

  parse(line: string): Entry | null {
    const { names } = this;
    const values = this.split(line.replace(/(?<! ) +$/, ''));
    while (values.length > names.length && values.at(-1) === '') values.pop();
    if (values.length > names.length || values.length < Math.min(names.length, 3)) return null;
    const entry = new Entry();
    const isCut = values.length < names.length;
    if (isCut) entry.repair('a row with too few values');
    for (const [at, value] of values.entries()) {
      // The last value of a row that stops early may itself be cut short.
      const slot = isCut && at === values.length - 1 ? undefined : this.slots.get(at);
      const text = value === '(empty)' ? null : present(value);
      if (slot === 'time' && !setStamp(entry, anyTime(value, this.environment))) return null;
      if (slot === 'time' || (slot && (text === null || this.setField(entry, slot, text)))) continue;
      if (slot === 'status') entry.note('doubt have something else in their status column');
      entry.keep(names[at], text && wholeOrText(text));
    }
    return isCut && entry.time === null ? null : entry;
  }

  template(line: string): Template | null {
    const { style, separator = ' ' } = this.header;
    const values = this.split(line);
    if (
      separator === ' ' ||
      values.length !== this.names.length ||
      ![...this.slots.values()].includes('time')
    )
      return null;
    const cut = new Cutter(line);
    let at = 0;
    const isCut = values.every((value, index) => {
      const isQuoted = style !== 'zeek' && line[at] === '"';
      const [from, to] = [at, at + (isQuoted ? value.replaceAll('"', '""').length + 2 : value.length)];
      at = to + 1;
      const purpose = value === '(empty)' ? undefined : this.purposeOf(value, index);
      const scan =
        style === 'zeek' ? run(String.raw`[^\t]`, { min: 0 }) : ({ scan: 'cell', separator } as const);
      // Neither `(empty)` nor a query that still has its mark, whether in quotes or not.
      if (purpose?.field) cut.guard(from, style === 'zeek' || isQuoted ? '[(?]' : '[(?"]', isQuoted ? 1 : 0);
      if (purpose?.field && isQuoted) cut.guard(from, '[^"]');
      if (purpose) cut.value(from, to, { ...scan, trimmed: 'both', ...purpose });
      return purpose !== null;
    });
    return isCut && (style !== 'zeek' || separator === '\t') ? cut.finish() : null;
  }

  /** Null if the kernel cannot read such a value as `parse` does. */
  private purposeOf(value: string, index: number): Purpose | null {
    const slot = this.slots.get(index);
    if (!slot || slot === 'request')
      return { field: extraName(this.names[index]), decode: 'digits', required: slot !== undefined };
    if (slot === 'time')
      return epochMillis(value) ? { role: 'epoch' } : stampSlot('value', value, anyTime, this.environment);
    if (slot === 'duration') return { role: slot, unit: this.unit ?? 'ms' };
    const hasQuery = [...this.slots.values()].includes('query');
    if (slot === 'path' || slot === 'target') return { role: hasQuery ? 'path' : 'target' };
    return /^(?:client|method|status|bytes|level)$/.test(slot) ? { role: slot as Role } : { field: slot };
  }

  private split(line: string): string[] {
    const { style, separator = ' ' } = this.header;
    if (style === 'zeek') return line.split(separator);
    return separator === ' ' ? splitRow(line, this.names.length).values : splitCells(line, separator).cells;
  }

  /** False if the value does not fit the field. */
  private setField(entry: Entry, slot: Exclude<Slot, 'time'>, text: string): boolean {
    switch (slot) {
      case 'client':
        entry.client = clientOf(text);
        return true;
      case 'path':
      case 'target':
        if (entry.path !== null || !/^(?:[/*]|[a-z]+:\/\/)/i.test(text)) return false;
        setTarget(entry, text);
        return true;
      case 'query':
        entry.query = present(text.replace(/^\?/, ''));
        return true;
      case 'status':
      case 'bytes':
        if ((slot === 'status' ? /^(?:\d{3}|0)$/ : /^\d{1,15}$/).test(text)) entry[slot] = Number(text);
        return entry[slot] !== null;
      case 'duration':
        return (entry.duration = durationOf(text, this.unit ?? 'ms') ?? null) !== null;
      case 'level':
        return (entry.level = levelOf(text)) !== null;
      case 'request':
        return false;
      default:
        entry[slot] = text;
        return true;
    }
  }
}
