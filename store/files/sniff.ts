import { SluiceError } from '../../core/api/errors';
import { holdsUtf16, MIXED } from './mixed-text';

/** How many of a file's first bytes tell what it is. */
export const HEAD_SIZE = 8192;

export type Packing = 'gzip' | 'bzip2' | 'zstd' | 'xz' | 'zip' | 'tar' | '7z';

/* eslint-disable no-control-regex */
const PACKINGS: [RegExp, Packing][] = [
  [/^\x1f\x8b\x08/, 'gzip'],
  [/^BZh[1-9](?:1AY&SY|\x17rE8P\x90)/, 'bzip2'],
  [/^(?:\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18)/, 'zstd'],
  [/^PK(?:\x03\x04|\x05\x06)/, 'zip'],
  [/^\xfd7zXZ\x00/, 'xz'],
  [/^7z\xbc\xaf\x27\x1c/, '7z'],
  [/^[^]{257}ustar(?:\x0000| {2}\x00)/, 'tar'],
];

const NOT_TEXT: [RegExp, string][] = [
  [/^Rar!\x1a/, 'a RAR archive; unpack it first'],
  [/^ElfFile\x00/, 'a binary Windows event log; save it as CSV in Event Viewer first'],
  [/^LPKSHHRH/, 'a binary systemd journal; try: journalctl -o json | sluice report -'],
  [/^(?:\x89PNG|\xff\xd8\xff|GIF8[79]a)/, 'a binary file (an image), not a text log'],
  [/^%PDF-/, 'a binary file (a PDF document), not a text log'],
  [/^\x7fELF/, 'a binary file (a program), not a text log'],
];

/** They are mostly NULs, and would pass for a padded log. */
const LOGIN_RECORDS =
  /(?:^|[\\/!])(?:[buw]tmpx?|lastlog|faillog|tallylog)(?:[.-]\d+)?(?:\.(?:gz|bz2|xz|zst))?$/;

const MARKS: [RegExp, string][] = [
  [/^\xef\xbb\xbf/, 'utf-8'],
  [/^\xff\xfe\x00\x00/, 'utf-32le'],
  [/^\x00\x00\xfe\xff/, 'utf-32be'],
  [/^\xff\xfe/, 'utf-16le'],
  [/^\xfe\xff/, 'utf-16be'],
];

const PADDING = /(?<=^|\n)\x00+|\x00{8,}|\x00{1,7}$/g;
const CONTROL = /[\x00-\x07\x0e-\x1a\x1c-\x1f]/g;
/* eslint-enable no-control-regex */

const lookUp = <T>(table: [RegExp, T][], head: string): T | undefined =>
  table.find(([start]) => start.test(head))?.[1];

export const packingOf = (head: Buffer): Packing | undefined =>
  lookUp(PACKINGS, head.toString('latin1', 0, 265));

/** A log is mostly ASCII, so in UTF-16 every other byte is zero. */
function unmarkedUtf16(head: Buffer): string | undefined {
  if (!head.includes(0)) return undefined;
  const units = { little: 0, big: 0, other: 0 };
  const isText = (byte: number): boolean => byte >= 32 || byte === 9 || byte === 10 || byte === 13;
  for (let at = 0; at + 1 < head.length; at += 2) {
    if (head[at + 1] === 0 && isText(head[at])) units.little++;
    else if (head[at] === 0 && isText(head[at + 1])) units.big++;
    else if (head[at] !== 0 || head[at + 1] !== 0) units.other++;
  }
  if (units.little > units.other + units.big * 9) return 'utf-16le';
  return units.big > units.other + units.little * 9 ? 'utf-16be' : undefined;
}

/** Programs hold UTF-16 too, but not below a line of text. */
const beginsAsText = (start: string): boolean => start.slice(0, 16).split('\n')[0].search(CONTROL) < 0;

export interface TextKind {
  encoding: string;
  /** Whether the encoding was marked or named, and not merely assumed. */
  certain: boolean;
  /** Lines end in CR alone. */
  bareCr: boolean;
}

/** Throws if the file is not text. A byte-order mark outranks the user's encoding, which may be meant for other files. */
export function textKindOf(name: string, head: Buffer, named: string | undefined): TextKind {
  const start = head.toString('latin1', 0, HEAD_SIZE);
  const packing = packingOf(head);
  const notText =
    (packing && `packed with ${packing}; unpack it first`) ??
    (LOGIN_RECORDS.test(name) && head.includes(0)
      ? 'a binary file (login records), not a text log'
      : lookUp(NOT_TEXT, start));
  if (notText) throw new SluiceError('input', `${name} is ${notText}.`);
  const first =
    lookUp(MARKS, start) ?? named?.toLowerCase().replace(/^utf8$/, 'utf-8') ?? unmarkedUtf16(head);
  const isMixed = (first ?? 'utf-8') === 'utf-8' && holdsUtf16(head) && beginsAsText(start);
  const encoding = isMixed ? MIXED : first;
  const text = start.includes('\0') ? start.replace(PADDING, '') : start;
  if (!encoding && (text.match(CONTROL)?.length ?? 0) > text.length / 16) {
    throw new SluiceError('input', `${name} is a binary file, not a text log.`);
  }
  // A mark does not stop a server from appending other bytes.
  const certain =
    first !== undefined && (first === 'utf-8' ? named !== undefined : !/^utf-16[lb]e$/.test(first));
  return {
    encoding: encoding ?? 'utf-8',
    certain,
    bareCr: !start.includes('\n') && /\r[^\r\0]|\r\0[^\r\0]/.test(start),
  };
}

/** Whether the workers can read such text where it lies. */
export const isReadableInPlace = ({ encoding, bareCr }: TextKind): boolean => encoding === 'utf-8' && !bareCr;
