// Reads a log by the Apache LogFormat or nginx log_format that wrote it.
import { STANDARD_FIELDS } from '../../core/fields/fields';
import { toMillis } from '../../core/time/durations';
import { instantOf } from '../../core/time/pieces';
import type { TimePieces } from '../../core/time/pieces';
import { epochMillis } from '../../core/time/spellings';
import { Entry } from '../entry';
import type { Environment, Reader } from '../format';
import type { Slot, Stamp, Step, Template } from '../template';
import { stampSlot } from '../templates/stamps';
import type { Description, TextFormat } from '../text/text-format';
import { clientOf, present, setClfTime, setIsoTime, setStamp, setTarget, wholeOrText } from '../values';
import { holdsAnotherLine, setLoggedRequest } from './access-line';
import { unescapeText } from './escapes';
import { LineMatcher } from './log-format-match';
import { partsOf } from './log-format-parts';
import { slotsOf } from './log-format-slots';
import type { FormatSlot } from './log-format-slots';
import { readFormatText } from './log-format-text';
import { BROKEN_QUOTE } from './words';

interface Compiled {
  slots: FormatSlot[];
  end: string;
  escaped: boolean;
}

export function compileLogFormat(text: string): Compiled {
  const written = readFormatText(text);
  const { variables, end } = partsOf(written);
  return { slots: slotsOf(variables, end), end, escaped: written.escaped };
}

/** Throws a `usage` error that names the cause if the text is no log format that can be read. */
export function checkLogFormat(text: string): void {
  compileLogFormat(text);
}

/** The sum of a list such as `-, 0.100 : 0.250`, or NaN if nothing in it was measured. */
function amountOf(text: string): number {
  const amounts = text.split(/[,:]/).map(parseFloat);
  const measured = amounts.filter((amount) => amount >= 0);
  return measured.length > 0 ? measured.reduce((sum, amount) => sum + amount) : NaN;
}

const TIME_ROLES = ['clf-time', 'iso-time', 'epoch'];

class LogFormatReader implements Reader {
  private readonly matcher: LineMatcher;
  /** The format's end without its trailing spaces, which editors and shippers trim. */
  private readonly end: string;

  constructor(
    private readonly format: Compiled,
    private readonly environment: Environment,
  ) {
    this.end = format.end.trimEnd();
    this.matcher = new LineMatcher(format.slots, this.end);
  }

  parse(line: string): Entry | null {
    const { matcher } = this;
    const exact =
      matcher.match(line, {}) ??
      matcher.match(line, { early: true }) ??
      (this.format.escaped ? null : matcher.match(line, { quotes: true }));
    if (exact) return this.entryOf(exact);
    const unclosed = this.end === '"' ? matcher.match(`${line}"`, {}) : null;
    const longer = unclosed ? null : matcher.match(line, { more: true });
    const values = unclosed ?? longer ?? matcher.match(line, { quotes: true });
    if (!values || values.some((value) => holdsAnotherLine(`${value}"`))) return null;
    const entry = this.entryOf(values);
    entry?.repair(longer ? 'text past the end of the format' : BROKEN_QUOTE);
    return entry;
  }

  template(line: string): Template | null {
    const { slots, end, escaped } = this.format;
    const steps: Step[] = [];
    for (const [at, { before, id, name, role, field, unit, pattern }] of slots.entries()) {
      const after = slots[at + 1]?.before ?? end;
      if (role === 'time-piece') {
        const time = slots[at - 1]?.role === role ? null : this.timeSlot(line, at);
        if (time) steps.push({ ...time, before });
        else if (slots[at - 1]?.role !== role) return null;
        continue;
      }
      if (id === 'query_with_mark' || (at > 0 && before === '')) return null;
      // A second time has a space of its own, and a point after a number would be read as part of it.
      if (pattern && field !== 'protocol' && (!role || /^[\d.]/.test(after))) return null;
      const step: Step = { before, scan: after[0] === '"' && field !== 'protocol' ? 'quoted' : 'bare' };
      if (role) step.role = role;
      else {
        step.field = field ?? name;
        if (!field) step.decode = 'digits';
        if (escaped === (step.scan === 'bare')) step.noBackslash = true;
      }
      if (unit) step.unit = this.environment.durationUnit ?? unit;
      steps.push(step);
    }
    return { steps, end };
  }

  /** The pieces of a time as one value, if they stand together from the slot at `first` on. */
  private timeSlot(line: string, first: number): Slot | null {
    const { slots } = this.format;
    const count = slots.filter(({ role }) => role === 'time-piece').length;
    const pieces = slots
      .slice(first, first + count)
      .map((slot, at) => (at === 0 ? { ...slot, before: '' } : slot));
    const values = this.matcher.match(line, {})?.slice(first, first + count);
    const isOnlyTime = !slots.some(({ role = '' }) => TIME_ROLES.includes(role));
    if (!values || !isOnlyTime || pieces.some(({ role }) => role !== 'time-piece')) return null;
    const matcher = new LineMatcher(pieces, '');
    const read: Stamp['read'] = (text, clock) => {
      const texts = matcher.match(text, {});
      return (
        texts &&
        instantOf(Object.fromEntries(pieces.map(({ piece = '' }, at) => [piece, texts[at]]).reverse()), clock)
      );
    };
    const text = pieces.map(({ before }, at) => before + values[at]).join('');
    return stampSlot(
      `pieces ${pieces.map(({ before, id }) => before + id).join('')}`,
      text,
      read,
      this.environment,
    );
  }

  private entryOf(values: readonly string[]): Entry | null {
    const { slots } = this.format;
    const entry = new Entry();
    let pieces: TimePieces | undefined;
    for (let at = 0; at < slots.length; at++) {
      const slot = slots[at];
      if (slot.piece) (pieces ??= {})[slot.piece] ??= values[at];
      else if (slot.role === 'time-piece') continue;
      else if (!TIME_ROLES.includes(slot.role ?? '')) this.setValue(entry, slot, values[at]);
      else if (!this.setTime(entry, slot, values[at])) return null;
    }
    if (pieces && entry.time === null && !setStamp(entry, instantOf(pieces, this.environment))) return null;
    if (values.length > slots.length) entry.keep('rest_of_line', values[slots.length]);
    return entry;
  }

  private setTime(entry: Entry, { role }: FormatSlot, text: string): boolean {
    if (role !== 'epoch')
      return (role === 'clf-time' ? setClfTime : setIsoTime)(entry, text, this.environment.zone);
    entry.time = epochMillis(text);
    return entry.time !== null;
  }

  private setValue(entry: Entry, { id, name, role, field, unit }: FormatSlot, logged: string): void {
    const text = this.format.escaped ? unescapeText(logged) : logged;
    if (field === 'query' && id === 'query_with_mark') entry.query = present(text.replace(/^\?/, ''));
    else if (field) entry[field] = logged === '""' ? null : present(text);
    else if (!role) entry.extra.set(name, wholeOrText(text));
    else if (present(text) === null) return;
    else if (unit) entry.duration = toMillis(amountOf(text), this.environment.durationUnit ?? unit);
    else if (role === 'status' || role === 'bytes') entry[role] = Number(text);
    else if (role === 'request') setLoggedRequest(entry, logged, text);
    else if (role === 'method') entry.method = text;
    else if (role !== 'client') setTarget(entry, text);
    else {
      entry.client = clientOf(text);
      if (text.includes(',')) entry.extra.set(name, text);
    }
  }
}

function describe(text: string): Description {
  const { slots } = compileLogFormat(text);
  const aliases: Record<string, string> = {};
  for (const { name, role, field } of slots) {
    const standard = field ?? (role === 'target' ? 'path' : TIME_ROLES.includes(role ?? '') ? 'time' : role);
    if (standard && standard !== name && STANDARD_FIELDS.has(standard)) aliases[name] = standard;
  }
  return { durationUnit: slots.find(({ unit }) => unit)?.unit ?? null, aliases };
}

export const logFormat: TextFormat<string> = {
  name: 'log-format',
  title: 'The server’s own log format',
  samples: [],
  // The settings are the user's text; nothing is learnt from the log.
  learn: () => '',
  reader: (text, environment) => new LogFormatReader(compileLogFormat(text), environment),
  describe,
};
