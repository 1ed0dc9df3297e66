// Reads what stands inside a message or behind a prefix: a line of another format, pairs, JSON, a request.
import { fieldsFrom, STANDARD_FIELDS } from '../../core/fields/fields';
import type { Value } from '../../core/fields/fields';
import { isHttpCode } from '../../core/fields/statuses';
import { firstLine } from '../entries';
import { extraName } from '../entry';
import type { Entry } from '../entry';
import type { Environment, Inside, Prefixed } from '../format';
import type { Template } from '../template';
import { withOuterTime } from '../text/inner';
import { findLevel } from '../text/levels';
import { valueOf } from '../text/pairs';
import { entryOf, IN_MESSAGE } from '../text/record';
import { isAddressList } from '../web/addresses';
import type { LineLayout } from './layout';
import { pairsInMessage } from './message-pairs';
import type { OtherFormats } from './other-formats';
import { give, mayHaveParts, readParts } from './parts';
import { BARE_SIGNS, HAS_METHOD, shows, SIGNS } from './signs';
import { tokenize } from './tokens';

/** Prefixes are short: a file's name, a timestamp, a stream, a job. */
const MAX_CUTS = 10;
const LONGEST_PREFIX = 300;
const PIECE = /[^\s:]*(?::\d+(?=:))*(?::(?!\d\d[:.\s]|\d\d$|:)\s*|\s+)|\S+\s+/y;
const GIVEN = fieldsFrom('log').filter((field) => !/^(?:time|level|message)$/.test(field)) as (keyof Entry)[];

function takeNotes(entry: Entry, { notes }: Entry): void {
  if (notes) (entry.notes ??= []).push(...notes);
}

function giveColumn(entry: Entry, name: string, value: Value): void {
  if (value === null || entry.extra.has(name)) return;
  entry.extra.set(name, value);
  (entry.found ??= []).push(name);
}

/** Adds to an entry what another, read from inside it, has and it lacks. */
export function absorb(entry: Entry, inner: Entry): void {
  for (const field of GIVEN) give(entry, field, inner[field]);
  for (const [name, value] of inner.extra) giveColumn(entry, name, value);
  give(entry, 'level', inner.level);
  takeNotes(entry, inner);
  entry.repaired ||= inner.repaired;
}

/** Whether a record says enough to be an entry, and is no mere dump of data. */
export const isEntry = ({ time, level, status, message }: Entry): boolean =>
  time !== null || level !== null || (status !== null && isHttpCode(String(status))) || message !== null;

export class InsideReader implements Inside {
  constructor(
    private readonly others: OtherFormats,
    private readonly environment: Environment,
  ) {}

  wrapped(line: string, from: number, maxCuts = MAX_CUTS): Prefixed | null {
    const open = line.indexOf('{"', from);
    if (open >= 0 && open - from < LONGEST_PREFIX && line.trimEnd().endsWith('}')) {
      const entry = this.others.parse('records', line.slice(open));
      if (
        entry &&
        isEntry(entry) &&
        (open === from || entry.time !== null || entry.level !== null || entry.status !== null)
      )
        return { entry, at: open };
    }
    if (!HAS_METHOD.test(line)) return null;
    for (let at = from, cuts = 0; cuts < maxCuts && at - from < LONGEST_PREFIX; cuts++) {
      const entry = this.others.parse('requests', line.slice(at));
      if (entry && !entry.repaired) return { entry, at };
      PIECE.lastIndex = at;
      const piece = PIECE.exec(line)?.[0];
      // What has a part of a request in it is the beginning of a damaged one.
      if (!piece || piece.includes('"') || HAS_METHOD.test(piece) || isAddressList(piece.trimEnd())) break;
      at += piece.length;
    }
    return null;
  }

  pairs(entry: Entry, line: string): void {
    const pairs = line.includes('=') || line.includes('{"') ? pairsInMessage(line) : [];
    if (pairs.length === 0) return;
    const inner = entryOf(pairs, IN_MESSAGE, this.environment) as Entry;
    if (entry.time === null && inner.time !== null) entry.offset = inner.offset;
    if (entry.time !== null)
      inner.notes = inner.notes?.filter(({ key }) => /^(?:unit|doubt) /.test(key)) ?? null;
    give(entry, 'time', inner.time);
    inner.extra.clear();
    absorb(entry, inner);
    for (const pair of pairs) {
      const isField = STANDARD_FIELDS.has(pair.key) && entry.found?.includes(pair.key);
      if (!isField) giveColumn(entry, extraName(pair.key), valueOf(pair));
    }
  }

  message(entry: Entry, kind: 'record' | 'text'): void {
    const text = entry.message ?? '';
    const line = firstLine(text);
    const mayHoldMore = SIGNS.more.test(line);
    const isBare =
      kind === 'record' && entry.level === null && entry.status === null && shows(line, BARE_SIGNS);
    const inner =
      kind === 'record' &&
      (isBare || SIGNS.time.test(line) || (mayHoldMore && SIGNS['more than columns'].test(line)))
        ? this.entryIn(entry, text, line)
        : null;
    if (inner) {
      absorb(entry, inner);
      // The program knows its level better than what collected its output.
      entry.level = inner.level ?? entry.level;
      const hadTime = entry.time !== null;
      const { time, offset } = withOuterTime(inner, line, { time: entry.time, offset: entry.offset ?? 0 });
      if (time !== entry.time) [entry.time, entry.offset] = [time, offset];
      if (!hadTime && time !== null) (entry.found ??= []).push('time');
      return;
    }
    if (mayHoldMore) {
      this.pairs(entry, line);
      if (entry.status === null && mayHaveParts(line))
        readParts(entry, tokenize(line), line, NO_PLACES, this.environment.facts);
    }
    if (isBare && entry.status === null) give(entry, 'level', findLevel(line)?.level ?? null);
  }

  example(format: string, line: string): { template: Template; entry: Entry } | null {
    const { lines, text, fieldText } = this.others.groups;
    const named = [...lines, text, fieldText].find(({ name }) => name === format);
    const reader = named && this.others.reader(named);
    const [template, entry] = [reader?.template?.(line), reader?.parse(line)];
    return template && entry ? { template, entry } : null;
  }

  /** The entry that a field holds whole, as collectors export it. */
  private entryIn(outer: Entry, text: string, line: string): Entry | null {
    if (line[0] === '{') return this.others.parse('records', text);
    const known = this.others.parse('lines', line);
    // Any word after a time without a year would pass for syslog's host.
    const isBareSyslog =
      known?.notes?.some(({ key }) => key === 'format syslog') && !known.extra.has('program');
    if (known?.time != null && !isBareSyslog) return known;
    const isBare = outer.level === null && outer.status === null;
    if (!isBare && !/^\W?\d/.test(line)) return null;
    const { fieldText } = this.others.groups;
    const inner = this.others.parseAs(fieldText, text);
    if (inner && (inner.level !== null || inner.status !== null) && (isBare || inner.time !== null))
      return inner;
    // Its like may yet show where the level stands.
    if (isBare && (/\d:\d/.test(line) || SIGNS.count.test(line)))
      outer.note(`format ${fieldText.name}`, line);
    return null;
  }
}

const NO_PLACES: LineLayout = { places: {} };
