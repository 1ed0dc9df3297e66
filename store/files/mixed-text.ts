// Text that changes between UTF-16 and a byte encoding, as when PowerShell's `>>` and another program append to one
// file. UTF-16 comes out as UTF-8. Other bytes stay as they are, to be decoded line by line like those of any file.
import { isUtf8 } from 'node:buffer';

export type Width = 'utf-16le' | 'utf-16be' | 'bytes';

/** The name of the encoding of a file that begins in bytes, and has UTF-16 further down. */
export const MIXED = 'utf-8 and utf-16';

const LF = 10;
/** How much of a line tells its encoding. */
const LOOK = 256;
const MAX_HELD = 64 * 1024;
const MARKS: [string, Width][] = [
  ['\xff\xfe', 'utf-16le'],
  ['\xfe\xff', 'utf-16be'],
  ['\xef\xbb\xbf', 'bytes'],
];

/* eslint-disable no-control-regex */
const CONTROL = /[\x00-\x08\x0e-\x1a\x1c-\x1f]/;
const WIDE_RUN = /(?:[ -~]\x00){12}|\xff\xfe(?:[ -~]\x00){2}|\xfe\xff(?:\x00[ -~]){2}/;
const WIDE_START = /^(?:\xff\xfe|\xfe\xff|[ -~\t\r]\x00|\x00[ -~\t\r]\x00)/;
const STARTS: Record<string, RegExp> = { 'utf-16le': /^(?:[ -~]\x00){3}/, 'utf-16be': /^(?:\x00[ -~]){3}/ };
/* eslint-enable no-control-regex */
/** No script spells this in UTF-16. */
const NARROW_RUN = /[ -~\t\r\n]{48,}/g;

const isAscii = (byte: number): boolean =>
  (byte >= 32 && byte < 127) || byte === 9 || byte === LF || byte === 13;

export const holdsUtf16 = (bytes: Buffer): boolean =>
  bytes.includes(0) && WIDE_RUN.test(bytes.toString('latin1'));

/** The byte order in which some of these bytes are ASCII, if any is. */
export function orderOf(bytes: Buffer): Width {
  let [little, big, narrow] = [0, 0, 0];
  for (let at = 0; at + 1 < bytes.length; at += 2) {
    const [first, second] = [isAscii(bytes[at]), isAscii(bytes[at + 1])];
    if (first && second) narrow++;
    else if (first && bytes[at + 1] === 0) little++;
    else if (second && bytes[at] === 0) big++;
  }
  // A stray NUL in a line of bytes makes no UTF-16.
  if (Math.max(little, big) <= Math.max(1, narrow) && !holdsUtf16(bytes)) return 'bytes';
  return little >= big ? 'utf-16le' : 'utf-16be';
}

/** Whether text without NULs is in a byte encoding, and not in a script that has none in UTF-16. */
function isNarrow(text: string): boolean {
  if (text === '' || CONTROL.test(text)) return false;
  const whole = text.replace(/[\x80-\xff]{1,3}$/, '');
  if (isUtf8(Buffer.from(whole, 'latin1'))) return /[\n ,:=]/.test(text);
  return /\w[ ,:=]/.test(text) && (text.match(/[\x80-\xff]/g)?.length ?? 0) < text.length / 6;
}

export class MixedText {
  private bytes: Buffer = Buffer.alloc(0);
  private text = '';
  private ended = false;
  /** Whether the encoding of the line at hand has yet to be judged. */
  private isUndecided = true;
  private endsLine = true;
  private readonly output: Buffer[] = [];
  /** Where the next long run of ASCII bytes begins. */
  private narrowAt = -1;

  /** `live`: the text is being written, so a whole line is not held back for what may follow. */
  constructor(
    private width: Width,
    private readonly live: boolean,
  ) {}

  write(chunk: Buffer): Buffer {
    const bytes = (this.bytes = this.bytes.length > 0 ? Buffer.concat([this.bytes, chunk]) : chunk);
    [this.text, this.narrowAt] = ['', -1];
    let at = 0;
    for (let next; at < bytes.length && (next = this.step(at)) !== null;) at = next;
    this.bytes = bytes.subarray(at);
    return Buffer.concat(this.output.splice(0));
  }

  end(): Buffer {
    this.ended = true;
    return this.write(Buffer.alloc(0));
  }

  /** Takes some bytes, or changes the encoding. Null if more must come first. */
  private step(at: number): number | null {
    if (this.width === 'bytes') return this.narrow(at);
    if (!this.isUndecided) return this.wide(at);
    const start = this.bytes.toString('latin1', at, at + LOOK);
    const mark = MARKS.find(([bytes]) => start.startsWith(bytes));
    const width = mark?.[1] ?? this.widthAfterWide(start);
    if (width === null) return null;
    [this.width, this.isUndecided] = [width, false];
    return at + (mark?.[0].length ?? 0);
  }

  private widthAfterWide(start: string): Width | null {
    const isAll = this.ended || start.length === LOOK;
    const [nul, isLittle] = [start.indexOf('\0'), this.width === 'utf-16le'];
    if (nul < 0) {
      if (!isAll && !(this.live && start.length > 8 && start.endsWith('\n'))) return null;
      return (start.length >= 8 || start.endsWith('\n')) && isNarrow(start) ? 'bytes' : this.width;
    }
    if (!isAll && start.length < nul + 6 && !(this.live && start.endsWith(isLittle ? '\n\0' : '\0\n')))
      return null;
    const mark = start.slice(0, nul).search(/\n(?:\xff\xfe|\xfe\xff)/);
    const lines = start.slice(0, (mark < 0 ? start.lastIndexOf('\n', nul) : mark) + 1);
    if (WIDE_START.test(start.slice(lines.length)) && nul > lines.length && isNarrow(lines)) return 'bytes';
    const other = isLittle ? 'utf-16be' : 'utf-16le';
    return STARTS[other].test(start) ? other : this.width;
  }

  /** Takes UTF-16 up to the first line that may be something else. */
  private wide(from: number): number | null {
    const { bytes } = this;
    const low = this.width === 'utf-16le' ? 0 : 1;
    const switchAt = this.nextNarrowRun(from);
    let end = from;
    for (
      let feed = bytes.indexOf(LF, from);
      feed >= 0 && feed < switchAt;
      feed = bytes.indexOf(LF, feed + 1)
    ) {
      if ((feed - from) % 2 !== low || bytes[feed + 1 - 2 * low] !== 0) continue;
      end = feed + 2 - low;
      this.isUndecided = bytes[end + 1 - low] !== 0 || !isAscii(bytes[end + low]);
      if (this.isUndecided) break;
    }
    const switches = end === from && switchAt < bytes.length;
    if (end === from) {
      if (!switches && !this.ended && bytes.length - from < MAX_HELD) return null;
      end = switches ? switchAt + ((switchAt - from) % 2) : bytes.length - (this.ended ? 0 : LOOK);
      end -= (end - from) % 2;
      // A character that is written as a pair stays in one piece.
      if (!switches && !this.ended && (bytes[end - 1 - low] & 0xfc) === 0xd8) end -= 2;
      if (!switches && end === from) return bytes.length;
    }
    const units = bytes.subarray(from, end);
    this.put(Buffer.from((low ? Buffer.from(units).swap16() : units).toString('utf16le')));
    if (switches) this.change('bytes');
    return end;
  }

  private nextNarrowRun(from: number): number {
    if (this.narrowAt >= from) return this.narrowAt;
    this.text ||= this.bytes.toString('latin1');
    NARROW_RUN.lastIndex = from;
    let run;
    while ((run = NARROW_RUN.exec(this.text)) && !/\w \S|":/.test(run[0]));
    return (this.narrowAt = run?.index ?? this.bytes.length);
  }

  /** Takes bytes up to the first line that has a NUL, or that line. */
  private narrow(from: number): number | null {
    const { bytes } = this;
    const nul = bytes.indexOf(0, from);
    const isForced = this.ended || bytes.length - from >= MAX_HELD;
    const before = bytes.subarray(from, nul < 0 ? undefined : nul);
    const start = before.lastIndexOf(LF) + 1;
    const [markAt, width] = this.markIn(before, nul >= 0);
    if (markAt >= 0) return this.take(from, from + markAt, width) + 2;
    if (start > 0) return this.take(from, from + start);
    // A JSON document is whole without a line end.
    const mayBeWhole =
      this.live && bytes.length - from > 8 && /[\]}]/.test(String.fromCharCode(bytes[bytes.length - 1]));
    if (nul < 0) return isForced || mayBeWhole ? this.take(from, bytes.length) : null;
    const feed = bytes.indexOf(LF, nul);
    const lacksByte = feed + 1 === bytes.length && bytes[feed - 1] === 0 && !this.live;
    if ((feed < 0 || lacksByte) && !isForced) return null;
    const end = feed < 0 ? bytes.length : feed + 1;
    // The line that was there may have lacked its end.
    const hasOldStart = nul - from > 8 && isNarrow(bytes.toString('latin1', from, nul));
    const wideAt = hasOldStart ? nul - 1 : from;
    const line = bytes.subarray(wideAt, Math.min(end + 1, wideAt + LOOK));
    const order = hasOldStart && !holdsUtf16(line) ? 'bytes' : orderOf(line);
    return order === 'bytes' ? this.take(from, end) : this.take(from, wideAt, order);
  }

  /** A mark counts at the start of a line, or just before a NUL. */
  private markIn(bytes: Buffer, isBeforeNul: boolean): [at: number, width: Width] {
    for (const [mark, width] of MARKS.slice(0, 2)) {
      if (this.endsLine && bytes.toString('latin1', 0, 2) === mark) return [0, width];
      const feed = bytes.indexOf(`\n${mark}`, 0, 'latin1');
      if (feed >= 0) return [feed + 1, width];
      const last = isBeforeNul ? bytes.lastIndexOf(mark, undefined, 'latin1') : -1;
      if (last >= 0 && bytes.length - last <= 3) return [last, width];
    }
    return [-1, 'bytes'];
  }

  private take(from: number, to: number, next: Width = 'bytes'): number {
    this.put(this.bytes.subarray(from, to));
    if (next !== 'bytes') this.change(next);
    return to;
  }

  /** Another encoding means another writer, and so another line. */
  private change(width: Width): void {
    if (!this.endsLine) this.put(Buffer.from('\n'));
    [this.width, this.isUndecided] = [width, false];
  }

  private put(bytes: Buffer): void {
    if (bytes.length === 0) return;
    this.output.push(bytes);
    this.endsLine = bytes[bytes.length - 1] === LF;
  }
}
