import { isUtf8 } from 'node:buffer';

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
 * Decodes one line as UTF-8 and, if `guess` is on, whatever in it is not that as Windows-1252.
 * Servers log the bytes that clients send, so one line can hold both.
 */
export function decodeLine(bytes: Buffer, from: number, to: number, guess: boolean): string {
  const text = bytes.toString('utf8', from, to);
  if (!guess || !text.includes('\ufffd')) return text;
  return bytes.toString('latin1', from, to).replace(HIGH_BYTES, decodeHighBytes);
}
