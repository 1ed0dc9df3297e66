import { isUtf8 } from 'node:buffer';
import { decodeLine } from '../store/files/decode';
import { cleanLine } from './entries';

/** The clean lines of some bytes. Unless they are all of the file, the last is taken to be cut, and left out. */
export function linesOf(bytes: Buffer, isAll: boolean, guess: boolean): string[] {
  const whole = isAll ? bytes : bytes.subarray(0, bytes.lastIndexOf(10) + 1);
  if (isUtf8(whole)) return whole.toString().replace(/\n$/, '').split('\n').map(cleanLine);
  const lines: string[] = [];
  for (let at = 0, end; at < whole.length; at = end + 1) {
    end = whole.indexOf(10, at);
    if (end < 0) end = whole.length;
    lines.push(cleanLine(decodeLine(whole, at, end, guess)));
  }
  return lines;
}
