import { isUtf8 } from 'node:buffer';
import { orderOf } from './mixed-text';

// Where Windows-1252 differs from Latin-1. Some Node releases' TextDecoder confuses the two.
export const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** What may be one character of UTF-8, or else one byte past ASCII. */
export const HIGH_BYTES =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

export const decodeWindows = (bytes: Buffer): string =>
  bytes.toString('latin1').replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252[byte.charCodeAt(0) - 0x80]);

function decodeHighBytes(run: string): string {
  const bytes = Buffer.from(run, 'latin1');
  return isUtf8(bytes) ? bytes.toString() : decodeWindows(bytes);
}

/**
 * A line of UTF-16 in a file that is read as UTF-8, cut at the first byte of its line end; null for any other line.
 * It may or may not begin with the last byte of the line end before it, so it is aligned from its end.
 */
function decodeWide(line: Buffer): string | null {
  const units = line.subarray(line.length % 2);
  const isAligned = line.length % 2 === 0 || line[0] === 0;
  if (!isAligned || orderOf(units) !== 'utf-16le') return null;
  return units.toString('utf16le');
}

/**
 * Decodes one line as UTF-8 and, if `guess` is on, whatever in it is not that as Windows-1252.
 * Servers log the bytes that clients send, so one line can hold both.
 */
export function decodeLine(bytes: Buffer, from: number, to: number, guess: boolean): string {
  const text = bytes.toString('utf8', from, to);
  const wide = text.includes('\0') ? decodeWide(bytes.subarray(from, to)) : null;
  if (wide !== null) return wide;
  if (!guess || !text.includes('\ufffd')) return text;
  return bytes.toString('latin1', from, to).replace(HIGH_BYTES, decodeHighBytes);
}
