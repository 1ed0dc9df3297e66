// Cuts a line into the values of a log format. A value ends at the first place from which the rest of the line
// fits. The search has a budget, so a hostile line costs a bounded number of passes.
import { indexOfUnescaped } from './escapes';
import { startOf } from './log-format-slots';
import type { FormatSlot } from './log-format-slots';

export interface Leniency {
  /** A value may end where it seems to go on: in a list, or in a request before its protocol. */
  early?: boolean;
  /** A value may hold a quote that is not escaped. */
  quotes?: boolean;
  /** More may follow the format's end, after a space. It is returned as one more value. */
  more?: boolean;
}

const MAX_RETRIES = 200;
const SPACE_OUTSIDE_LIST = /(?<![,:]) (?!: )/;

export class LineMatcher {
  /** For each slot, the text that shows where it ends. */
  private readonly stops: string[];
  private line = '';
  private values: string[] = [];
  private leniency: Leniency = {};
  private retries = 0;

  constructor(
    private readonly slots: readonly FormatSlot[],
    private readonly end: string,
  ) {
    this.stops = slots.map((_, at) => (slots[at + 1] ? slots[at + 1].before || startOf(slots[at + 1]) : end));
  }

  match(line: string, leniency: Leniency): string[] | null {
    this.line = line;
    this.leniency = leniency;
    this.values = [];
    this.retries = 0;
    return this.fitsFrom(0, 0) ? this.values : null;
  }

  private fitsFrom(index: number, at: number): boolean {
    const { line } = this;
    const slot = this.slots[index];
    if (!slot) return line.startsWith(this.end, at) && this.endsAt(at + this.end.length);
    if (!line.startsWith(slot.before, at)) return false;
    const from = at + slot.before.length;
    if (!slot.pattern) return this.search(index, from);
    slot.pattern.lastIndex = from;
    return slot.pattern.test(line) && this.take(index, from, slot.pattern.lastIndex);
  }

  private endsAt(at: number): boolean {
    if (at === this.line.length) return true;
    const rest = this.line.slice(at).trim();
    if (rest === '') return true;
    if (!this.leniency.more || !/[ \t]/.test(this.line[at])) return false;
    this.values[this.slots.length] = rest;
    return true;
  }

  private take(index: number, from: number, to: number): boolean {
    if (!this.fitsFrom(index + 1, to)) return false;
    this.values[index] = this.line.slice(from, to);
    return true;
  }

  private search(index: number, from: number): boolean {
    const { line, leniency } = this;
    const { spaced, field, role } = this.slots[index];
    const stop = this.stops[index];
    // Apache writes an empty user name as two quotes.
    const start = field === 'user' && stop[0] !== '"' && line.startsWith('""', from) ? from + 2 : from;
    const quote = leniency.quotes ? -1 : indexOfUnescaped(line, '"', start);
    const limit = quote < 0 ? line.length : quote;
    let to =
      stop === '' ? line.length : stop[0] === '"' && !leniency.quotes ? quote : line.indexOf(stop, start);
    while (to >= 0 && to <= limit) {
      const goesOn =
        stop[0] === ' ' && (role === 'request' ? !/ HTTP\/|^-$/.test(line.slice(from, to)) : this.inList(to));
      if (!goesOn || leniency.early) {
        if (!spaced && stop[0] !== '"' && SPACE_OUTSIDE_LIST.test(line.slice(from, to).trimEnd()))
          return false;
        if (this.take(index, from, to)) return true;
      }
      if (stop === '' || ++this.retries > MAX_RETRIES) return false;
      to = line.indexOf(stop, to + 1);
    }
    return false;
  }

  /** Whether this space is part of the `, ` or ` : ` that nginx puts between upstreams. */
  private inList(at: number): boolean {
    return (
      this.line[at - 1] === ',' || this.line.startsWith(' : ', at) || this.line.startsWith(' : ', at - 2)
    );
  }
}
