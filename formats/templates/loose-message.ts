// Cuts the text inside a wrapper that is of no format, and so is the entry's message.
import type { Entry } from '../entry';
import type { Environment } from '../format';
import { lacksSigns } from '../learn/signs';
import type { Sign } from '../learn/signs';
import { tokenize } from '../learn/tokens';
import { findLevel } from '../text/levels';
import { Cutter } from './cutter';
import type { Steps } from './cutter';
import { cutFreeText } from './free-text';
import { WANTED } from './locate-values';

export interface LooseMessage {
  text: string;
  entry: Entry;
  reread(text: string): Entry | null;
  /** Some format was tried on it, and might take another text. */
  isContested: boolean;
  seeksLevel: boolean;
}

export function looseMessageSteps(message: LooseMessage, environment: Environment): Steps | null {
  const { text, entry, reread, isContested, seeksLevel } = message;
  const cut = new Cutter(text);
  const found = seeksLevel && !isContested ? findLevel(text)?.at : undefined;
  const level = found ?? (seeksLevel || isContested ? 'sought' : undefined);
  const without: Sign[] = [
    isContested ? 'more' : 'more than columns',
    ...(level === 'sought' ? (['level'] as const) : []),
    ...(isContested ? (['time', 'count'] as const) : []),
  ];
  const isPlain = lacksSigns(text, without, entry);
  if (text === '') return { steps: [], end: '' };
  if (isPlain && !isContested && found === undefined)
    return { steps: [{ before: '', scan: 'rest', field: 'message', without }], end: '' };

  // Only its beginning can make it a crash or an entry, or name its level.
  const tokens = tokenize(text);
  const next = tokens.find(({ from }, at) => at > 0 && from > (found ?? 0) && /[^\w/]/.test(text[from - 1]));
  const isCrash =
    isContested &&
    /^(?:Exception|Unhandled|Uncaught|thread|terminate|Segmentation|Traceback|Fatal|#)/.test(text);
  const until = isPlain && !isCrash ? next?.from : undefined;
  if (until !== undefined) {
    cut.guard(until, String.raw`[\s:|\]>)=-]`);
    cut.value(until, text.length, { scan: 'rest', required: true });
  }
  cut.give(
    0,
    text.length,
    until === undefined ? { field: 'message', isImplied: true } : { field: 'message', without },
  );
  const time = isContested ? 'sought' : undefined;
  // Words in front of its level must be as they are.
  const sought = isContested && entry.level !== null && seeksLevel ? (findLevel(text)?.at ?? level) : level;
  const reading = {
    text,
    entry,
    wanted: WANTED,
    reread,
    until,
    time,
    level: sought,
    judgesFirst: isContested,
  } as const;
  return cutFreeText(cut, reading, environment) ? cut.finish() : null;
}
