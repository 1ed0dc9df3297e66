// Describes a time of any spelling to the kernel, which has no twin of the readers of dates.
//
// Changing each digit of an example in turn shows which are minutes, seconds and fractions. The kernel reads those
// itself, and asks the reader once for each hour what the rest of the text means.
//
// In a spelling, `M` and `S` are one or two digits of minutes and seconds, `F` is a fraction, and `C` a count of
// milliseconds. `D` is any digits, `d` one digit, `A` any letters, a space one or two, and `+` either sign.
import type { Clock, Instant } from '../../core/time/pieces';
import { zoneNamed } from '../../core/time/zone';
import type { Slot, Stamp } from '../template';

type Read = Stamp['read'];

/** Far from any turn of a day, a year or the clocks. */
const PROBING: Clock = { zone: zoneNamed('UTC'), modified: Date.UTC(2024, 11, 30, 22, 59, 59, 999) };
const KINDS: Record<number, string | undefined> = { 600_000: 'M', 60_000: 'M', 10_000: 'S', 1000: 'S' };
const MAX_SPELLINGS = 500;

/** The milliseconds that one more in the digit at a place adds. */
function weightAt(text: string, at: number, read: Read): number {
  const change = text[at] === '0' ? 1 : -1;
  const changed = read(text.slice(0, at) + (+text[at] + change) + text.slice(at + 1), PROBING);
  return ((changed?.time ?? NaN) - (read(text, PROBING)?.time ?? NaN)) / change;
}

function digitsSpelling(text: string, from: number, to: number, read: Read): string {
  let spelling = '';
  for (let at = from; at < to; at++) {
    const weight = weightAt(text, at, read);
    if (weight > 0 && weight < 1000) {
      const short = `${text.slice(0, at)}1${text.slice(to)}`;
      return spelling + (weightAt(short, at, read) === 1 ? 'C' : 'F');
    }
    const kind = KINDS[weight] ?? 'd';
    if (kind === 'd' || !spelling.endsWith(kind)) spelling += kind;
  }
  return /^d+$/.test(spelling) ? 'D' : spelling;
}

const spellings = new Map<string, string>();

function spellingOf(name: string, text: string, read: Read): string {
  const key = name + text.replace(/\d/g, '0');
  let spelling = spellings.get(key);
  if (spelling === undefined) {
    spelling = text.replace(/(\d+)|([^\0-@[-`{-\x7f]+)| {2}/g, (part, digits, letters, at) =>
      digits ? digitsSpelling(text, at, at + part.length, read) : letters ? 'A' : ' ',
    );
    // The minutes of an offset west of Greenwich weigh as those of the clock do.
    spelling = spelling.replace(/(?<=M.*)M/g, 'dd');
    if (spellings.size === MAX_SPELLINGS) spellings.clear();
    spellings.set(key, spelling);
  }
  return spelling;
}

/** What a reader notes of a time, and so what all the times of a template must share. */
const traitsOf = ({ offset, lacks, numericDate }: Instant): string =>
  [offset === null, lacks, numericDate === undefined].join();

/** The value for times that are spelt like `text`, and that `read` takes whole. `name` stands for `read`. */
export function stampSlot(name: string, text: string, read: Read, environment: Clock): Slot | null {
  const { dateOrder } = environment;
  const ordered: Read = (other, clock) => read(other, { ...clock, dateOrder });
  const example = ordered(text, environment);
  if (!example) return null;
  const traits = traitsOf(example);
  const stamp: Stamp = {
    name: `${name} ${traits}`,
    spelling: spellingOf(name, text, ordered),
    zone: example.offset === null ? 'unnamed' : 'named',
    read(other, clock) {
      const instant = ordered(other, clock);
      return instant && traitsOf(instant) === traits ? instant : null;
    },
  };
  return { scan: 'bare', role: 'stamp', stamp };
}

/** The same, for a reader that says where its time ends. */
export function leadingStampSlot(
  name: string,
  readAt: (text: string, at: number, clock: Clock) => (Instant & { end: number }) | null,
  text: string,
  environment: Clock,
): Slot | null {
  const read: Read = (other, clock) => {
    const stamp = readAt(other, 0, clock);
    return stamp?.end === other.length ? stamp : null;
  };
  return stampSlot(name, text, read, environment);
}

export const isTime = ({ role }: Slot): boolean =>
  role !== undefined && /^(?:date|clock|epoch|stamp)$|-time$/.test(role);
