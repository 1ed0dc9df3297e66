import { SluiceError } from '../../core/api/errors';
import { wallTime } from '../../core/time/zone';
import type { Environment } from '../format';
import { fullYear, hourOfDay, inLatestYear, offsetNamed, onLatestDay } from '../text/timestamps';
import { fractionMillis, monthOf } from '../values';

const ONE_OR_TWO = ' ?\\d\\d?';
const WORD = '[A-Za-z]{3,9}';
const ZONE = 'Z|[+-]\\d\\d(?::?\\d\\d)?|[A-Za-z][\\w/+:-]{1,40}';

/** strftime's directives. */
// prettier-ignore
const DIRECTIVES: Record<string, string | undefined> = {
  Y: '\\d{4}', y: '\\d\\d', m: ONE_OR_TWO, b: WORD, B: WORD, d: ONE_OR_TWO, e: ONE_OR_TWO, a: WORD, A: WORD,
  H: ONE_OR_TWO, I: ONE_OR_TWO, p: '[AaPp][Mm]', M: '\\d\\d?', S: '\\d\\d?', f: '\\d{1,9}', L: '\\d{1,9}',
  z: ZONE, Z: ZONE, s: '\\d{1,11}',
};

export type TimeReader = (
  text: string,
  environment: Environment,
) => { time: number; offset: number | null } | null;

/** A strftime pattern such as `%d.%m.%Y %H:%M:%S` as a regular expression, with the letter of each group. */
export function timePattern(format: string): { source: string; letters: string[] } {
  const letters: string[] = [];
  const source = format
    .replace(/%[%FT]/g, (short) => ({ '%F': '%Y-%m-%d', '%T': '%H:%M:%S' })[short] ?? short)
    .replace(/%(.?)|[^\w]/gs, (piece, letter: string | undefined) => {
      if (letter === undefined || letter === '%') return piece === ' ' ? ' {1,3}' : `\\${piece[0]}`;
      if (!DIRECTIVES[letter]) {
        const known = Object.keys(DIRECTIVES).map((name) => `%${name}`);
        throw new SluiceError(
          'usage',
          `"timeFormat" has ${piece}, which is none of ${known.join(' ')} %F %T %%.`,
        );
      }
      letters.push(letter);
      return `(${DIRECTIVES[letter]})`;
    });
  if (letters.length === 0)
    throw new SluiceError('usage', `"timeFormat" must be a strftime pattern, such as "%Y-%m-%d %H:%M:%S".`);
  return { source, letters };
}

export function timeReader(format: string): TimeReader {
  const { source, letters } = timePattern(format);
  const pattern = new RegExp(`^${source}$`);
  return (text, environment) => {
    const match = pattern.exec(text);
    if (!match) return null;
    const part: Record<string, string | undefined> = {};
    letters.forEach((letter, at) => (part[letter] = match[at + 1]));
    const millis = fractionMillis(part.f ?? part.L);
    if (part.s) return { time: +part.s * 1000 + millis, offset: null };
    const [year, monthName, day] = [part.Y ?? part.y, part.b ?? part.B, part.d ?? part.e];
    const month = monthName ? monthOf(monthName) : +(part.m ?? 1);
    const hour = hourOfDay(+(part.H ?? part.I ?? 0), part.p);
    const wallIn = (inYear: number): number =>
      wallTime(inYear, month, +(day ?? 1), hour, +(part.M ?? 0), +(part.S ?? 0), millis);
    let wall: number;
    if (year) wall = wallIn(fullYear(year));
    else wall = day ? inLatestYear(wallIn, environment.modified) : onLatestDay(wallIn(1970), environment);
    if (Number.isNaN(wall)) return null;
    const zone = part.z ?? part.Z;
    const offset = zone ? offsetNamed(zone, wall) : null;
    return { time: offset === null ? environment.zone.toInstant(wall) : wall - offset, offset };
  };
}
