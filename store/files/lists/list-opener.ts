// Rewrites JSON documents that hold lists of entries as one entry a line, chunk by chunk. Any other document, and all
// that is damaged or no JSON, is passed on as lines.
import { Found, openValue } from './entry-list';
import type { Place } from './entry-list';
import { isEntry, signsOf } from './entry-signs';
import { NO_ENVELOPE } from './envelope';
import { COMMA, JsonCursor, LF, OPEN, OPEN_LIST } from './json-cursor';
import type { Waiting } from './json-cursor';
import { membersOf, onOneLine } from './json-text';
import { ListWalk, MAX_WHOLE } from './list-walk';
import type { Outcome } from './list-walk';

const MARK = '\xef\xbb\xbf';
const STRETCH = 4096;
/** After this many broken documents in a row, only whole ones are looked into: each try may scan far ahead. */
const MAX_MISSES = 50;
/** What is left of a list whose entries have all been passed on. */
const ONLY_CLOSERS = /^[\]}, \t\r\n]*$/;

export class ListOpener {
  /** How the first flaw in a list showed. */
  damage: 'cut' | 'damaged' | null = null;
  private readonly cursor = new JsonCursor();
  private readonly run = this.documents();
  private output = '';
  private misses = 0;
  /** The document that is being walked. */
  private walking: { found: Found; walk: ListWalk; isFirst: boolean } | null = null;
  private readonly counts = { opened: 0, kept: 0 };
  /** The size of the last document, if it was passed on as it stood and the line goes on. */
  private sharing: number | null = null;
  /** How entries begin, by which to find the next after damage. */
  private opening: string | null = null;

  /** `live`: the text is being written, so entries are passed on without waiting for the end of their list. */
  constructor(private readonly live: boolean) {}

  /** The bytes so far that needed rewriting, and those that could have been read where they lay. */
  get sizes(): { opened: number; kept: number } {
    const { opened, kept } = this.counts;
    const { found, walk, isFirst } = this.walking ?? {};
    const size = found?.size ?? 0;
    return isFirst && walk?.isTidy ? { opened, kept: kept + size } : { opened: opened + size, kept };
  }

  write(chunk: Buffer): Buffer {
    this.cursor.append(chunk);
    this.run.next();
    if (this.walking) this.pass(this.walking.found);
    const bytes = Buffer.from(this.output, 'latin1');
    this.output = '';
    return bytes;
  }

  end(): Buffer {
    this.cursor.ended = true;
    return this.write(Buffer.alloc(0));
  }

  /** What follows damage in a list says nothing about the kind of file. */
  private get isRecovering(): boolean {
    return this.damage !== null && this.counts.opened > this.counts.kept;
  }

  private pass(found: Found): void {
    if (found.lines.length === 0) return;
    this.misses = 0;
    this.opening = /^\{ ?"[^"]{1,64}"/.exec(found.lines[0])?.[0] ?? this.opening;
    this.output += `${found.lines.splice(0).join('\n')}\n`;
  }

  private *documents(): Waiting<void> {
    const { cursor } = this;
    for (let isFirst = true, code; (code = yield* cursor.byte()) >= 0; cursor.done = cursor.at) {
      if (code === LF) this.sharing = null;
      while (code === MARK.charCodeAt(0) && cursor.size < cursor.at + MARK.length && !cursor.ended) yield;
      if (code <= 32 || code === COMMA) cursor.at++;
      else if (cursor.text(cursor.at, cursor.at + MARK.length) === MARK) cursor.at += MARK.length;
      else {
        if (code === OPEN || code === OPEN_LIST) yield* this.document(code === OPEN, isFirst);
        else yield* this.restOfLine();
        isFirst &&= code !== OPEN && code !== OPEN_LIST;
      }
    }
  }

  private *document(isObject: boolean, isFirst: boolean): Waiting<void> {
    const { cursor, live } = this;
    const from = cursor.at;
    const place: Place = { envelope: NO_ENVELOPE, found: new Found(), depth: 0, alone: false };
    const mayWalk = this.misses < MAX_MISSES;
    const whole = isObject || !mayWalk ? yield* cursor.value(MAX_WHOLE, live) : null;
    if (whole !== null) {
      const end = cursor.at;
      place.alone = isFirst && !live && (yield* cursor.peek()) < 0;
      cursor.at = end;
      return this.wholeDocument(whole, place);
    }
    if (!mayWalk) return yield* this.afterFailure('damaged', false);
    const { found } = place;
    const walk = new ListWalk(cursor, live);
    place.alone = isObject && (cursor.failure === 'large' || (isFirst && cursor.failure === 'cut'));
    walk.isTidy = !isObject && this.counts.kept === 0;
    this.walking = { found, walk, isFirst };
    const outcome = yield* walk.value('', place);
    Object.assign(this.counts, this.sizes);
    this.walking = null;
    this.pass(found);
    if (outcome === 'closed' && found.size > 0) return;
    if (outcome === 'closed') return this.keep(cursor.text(from, cursor.at));
    if (found.size === 0) this.misses++;
    yield* this.afterFailure(outcome, found.size > 0);
  }

  private wholeDocument(text: string, place: Place): void {
    const { found } = place;
    openValue(['', text], place);
    // A list that is a small part of its document, and has no telling name, is a detail of it.
    if (found.size > 0 && (found.customary || found.size * 2 >= text.length)) {
      this.counts.opened += text.length;
      this.pass(found);
    } else if (found.size > 0 || !found.empty || isEntry(signsOf(membersOf(text)))) this.keep(text);
  }

  /** Passes on a document that holds no list of entries. */
  private keep(text: string): void {
    const { counts, sharing } = this;
    if (/^\[\s*\]$/.test(text)) return;
    this.output += `${onOneLine(text)}\n`;
    if (this.isRecovering) return;
    const isUntidy = sharing !== null || (text.includes('\n') && !/^\{\r?\n/.test(text));
    if (isUntidy && isEntry(signsOf(membersOf(text)))) {
      counts.opened += text.length + (sharing ?? 0);
      counts.kept -= sharing ?? 0;
      this.sharing = 0;
    } else counts.kept += this.sharing = text.length;
  }

  /** Goes back to the end of the last entry. The lines from there on are tried as documents again. */
  private *afterFailure(outcome: Outcome, hadEntries: boolean): Waiting<void> {
    const { cursor } = this;
    const isCut = cursor.ended && (cursor.failure === 'cut' || cursor.at >= cursor.size);
    cursor.at = cursor.done;
    const isJson = /^(?:\[\s*)?\{\s*"/.test(cursor.text(cursor.at, cursor.at + 64));
    if (hadEntries || (isJson && outcome === 'damaged')) this.damage ??= isCut ? 'cut' : 'damaged';
    if (hadEntries) while ((yield* cursor.peek()) === COMMA) cursor.at++;
    // The next document may have begun where this one broke off.
    if (!hadEntries) yield* this.restOfLine();
    else if ((yield* cursor.peek()) !== OPEN && cursor.at < cursor.size) yield* this.restOfLine();
  }

  /** Passes on text up to the end of the line, or up to the next entry in it. */
  private *restOfLine(): Waiting<void> {
    const { cursor } = this;
    const next = this.damage && this.opening;
    for (let isFirst = true, isLast = false; !isLast; isFirst = false) {
      let text = cursor.text(cursor.at, cursor.at + STRETCH);
      for (; text.length < STRETCH && !text.includes('\n') && !cursor.ended;) {
        yield;
        text = cursor.text(cursor.at, cursor.at + STRETCH);
      }
      const ends = [text.indexOf('\n'), next ? text.indexOf(next, 1) : -1].filter((end) => end >= 0);
      isLast = ends.length > 0 || text.length < STRETCH;
      // The start of an entry may lie across the end of the stretch.
      const piece = text.slice(0, isLast ? Math.min(text.length, ...ends) : -128);
      cursor.done = cursor.at += piece.length;
      if (!this.isRecovering) this.counts.kept += piece.length;
      if (!(isFirst && isLast && ONLY_CLOSERS.test(piece))) this.output += isLast ? `${piece}\n` : piece;
    }
  }
}
