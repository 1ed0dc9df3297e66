import { isUtf8 } from 'node:buffer';
import { decodeLine } from '../store/files/decode';
import { cleanLine, withoutReturns } from './entries';

/** The clean lines of some bytes. Unless they are all of the file, the last is taken to be cut, and left out. */
export function linesOf(bytes: Buffer, isAll: boolean, guess: boolean): string[] {
  const whole = isAll ? bytes : bytes.subarray(0, bytes.lastIndexOf(10) + 1);
  if (isUtf8(whole)) {
    const text = whole.toString('utf8', 0, whole.length - (whole[whole.length - 1] === 10 ? 1 : 0));
    // One search of the bytes for each is much quicker than a pattern on every line.
    const isNoisy = whole.includes(0) || whole.includes(0x1b) || text.includes('\ufeff');
    const lines = text.split('\n');
    return isNoisy ? lines.map(cleanLine) : whole.includes(13) ? lines.map(withoutReturns) : lines;
  }
  const lines: string[] = [];
  for (let at = 0, end; at < whole.length; at = end + 1) {
    end = whole.indexOf(10, at);
    if (end < 0) end = whole.length;
    lines.push(cleanLine(decodeLine(whole, at, end, guess)));
  }
  return lines;
}
