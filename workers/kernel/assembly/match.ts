// Walks a line down the tree of templates. See formats/template.ts for what they mean.
import { cellEnd, decode, decodedFrom, decodedTo, listEnd } from './decode';
import * as L from './layout';
import { stepAfterPairs } from './pair-sets';
import * as role from './roles';
import { isInRun, runEnd } from './runs';
import {
  BACKSLASH,
  bareEnd,
  byteAt,
  CR,
  DASH,
  flagEnd,
  isDigit,
  isMissing,
  LF,
  numberEnd,
  quotedEnd,
  restEnd,
  sameBytes,
  SPACE,
  wordEnd,
} from './scan';
import { fitsShape } from './shapes';
import { isRefused, readTime, readValue } from './values';

let root: usize = 0;

export function setRoot(step: usize): void {
  root = step;
}

/** The steps still to try: each with where in the line, and the `HAS_` bits there. */
const CHOICE_SIZE: usize = 12;
const CHOICES_SIZE: usize = 12 * 1024;
const choices = memory.data(12 * 1024, 4);

// The pairs being read: their first step, the sum of their codes so far, and the choices that were open before them.
let pairs: usize = 0;
let pairsCode: u64 = 0;
let pairsChoices: usize = 0;

/** Blank lines, directives and lines that begin with a byte-order mark are for the plain reader to judge. */
function needsPlainReader(at: usize): bool {
  const first = byteAt(at);
  if (first > SPACE) return first === 35 ? !isDigit(byteAt(at + 1)) : first === 0xef;
  while (byteAt(at) === SPACE || byteAt(at) === 9) at++;
  return byteAt(at) < SPACE;
}

/** Where the line inside an earlier step's value begins, or 0. */
function open(step: usize, at: usize): usize {
  const outer = load<usize>(step, L.STEP_SINCE);
  const mark = load<u8>(outer, L.STEP_SCAN) === L.SCAN_QUOTED ? BACKSLASH : 0;
  if (!decode(load<usize>(outer, L.STEP_FROM), load<usize>(outer, L.STEP_TO), mark)) return 0;
  store<usize>(step, at, L.STEP_RESUME);
  store<usize>(step, decodedTo, L.STEP_TO);
  return decodedFrom;
}

/** Where the next line begins if this one fits a template, or 0. */
export function matchLine(at: usize): usize {
  let step = root;
  if (!step || inline.always(needsPlainReader(at))) return 0;
  let top = choices;
  role.setHas(0);
  while (true) {
    // Leaving this loop means that the line does not fit the step.
    while (true) {
      let scan = <u32>load<u8>(step, L.STEP_SCAN);
      while (scan === L.SCAN_WORD && byteAt(at) === SPACE) {
        const end = inline.always(wordEnd(at + 1));
        if (end === at + 1) break;
        if (end > at + 2 || byteAt(at + 1) !== DASH) role.raise(load<u32>(step, L.STEP_HAS));
        store<usize>(step, at + 1, L.STEP_FROM);
        store<usize>(step, (at = end), L.STEP_TO);
        step = load<usize>(step, L.STEP_NEXT);
        scan = <u32>load<u8>(step, L.STEP_SCAN);
      }
      const text = load<usize>(step, L.STEP_TEXT);
      const length = load<usize>(step, L.STEP_TEXT_LENGTH);
      const other = load<usize>(step, L.STEP_OTHER);
      if (!inline.always(sameBytes(at, text, length))) {
        if (!other) break;
        step = other;
        continue;
      }
      if (other && top < choices + CHOICES_SIZE) {
        store<usize>(top, other);
        store<usize>(top, at, 4);
        store<u32>(top, role.has, 8);
        top += CHOICE_SIZE;
      }
      at += length;

      let from = at;
      let to: usize = 0;
      switch (scan) {
        case L.SCAN_BARE: {
          const stop = <u32>load<u8>(step, L.STEP_STOP);
          to = stop === SPACE ? inline.always(wordEnd(at)) : inline.always(bareEnd(at, stop));
          at = to > from ? to : 0;
          break;
        }
        case L.SCAN_QUOTED:
          at = to = inline.always(quotedEnd(at));
          break;
        case L.SCAN_RUN:
          at = to = inline.always(runEnd(load<usize>(step, L.STEP_DATA), at));
          break;
        case L.SCAN_NONE:
          to = at;
          if (load<usize>(step, L.STEP_SINCE))
            from = load<usize>(load<usize>(step, L.STEP_SINCE), L.STEP_FROM);
          break;
        case L.SCAN_NUMBER:
          at = to = numberEnd(at);
          break;
        case L.SCAN_REST:
          at = to = inline.always(restEnd(at));
          // A message of one dash is text to some readers and missing to others.
          if (to === from + 1 && byteAt(from) === DASH) at = 0;
          break;
        case L.SCAN_TIME:
          at = to = inline.always(readTime(step, at));
          break;
        case L.SCAN_FLAG:
          at = to = flagEnd(at);
          break;
        case L.SCAN_CELL:
          at = inline.always(cellEnd(at, load<u8>(step, L.STEP_STOP)));
          from = decodedFrom;
          to = decodedTo;
          break;
        case L.SCAN_LIST:
          at = to = listEnd(at);
          break;
        case L.SCAN_NOT: {
          const run = load<usize>(step, L.STEP_DATA);
          if (isInRun(run, byteAt(at + load<usize>(run, L.RUN_MIN)))) at = 0;
          break;
        }
        case L.SCAN_TEXT:
          break;
        case L.SCAN_END:
          if (byteAt(at) === CR) at++;
          if (byteAt(at) === LF && inline.always(fitsShape(load<usize>(step, L.STEP_DATA)))) return at + 1;
          at = 0;
          break;
        case L.SCAN_OPEN:
          at = open(step, at);
          break;
        case L.SCAN_CLOSE: {
          const opened = load<usize>(step, L.STEP_SINCE);
          at = at === load<usize>(opened, L.STEP_TO) ? load<usize>(opened, L.STEP_RESUME) : 0;
          break;
        }
        case L.SCAN_PAIRS:
          pairs = step;
          pairsCode = load<u64>(step, L.STEP_CODE);
          pairsChoices = top;
          break;
        case L.SCAN_PAIR_END: {
          pairsCode += load<u64>(step, L.STEP_CODE);
          top = pairsChoices;
          const separator = load<usize>(pairs, L.STEP_DATA);
          if (inline.always(sameBytes(at, separator + 1, byteAt(separator)))) {
            at += byteAt(separator);
            step = pairs;
          } else if (!(step = stepAfterPairs(pairsCode))) at = 0;
          break;
        }
        default:
          at = 0;
      }
      if (!at) break;

      if (to) {
        const kind = <u32>load<u8>(step, L.STEP_ROLE);
        // This load takes in STEP_REFUSE too, so a value that needs neither costs one test.
        if (load<u64>(step, L.STEP_HAS)) {
          const has = load<u32>(step, L.STEP_HAS);
          const refuse = load<u32>(step, L.STEP_REFUSE);
          if (refuse && inline.always(isRefused(step, from, to))) break;
          if (!kind && !inline.always(isMissing(from, to))) role.raise(has);
          else if (refuse & L.REFUSE_REPEAT && role.has & has) break;
        }
        if (kind > <u32>L.ROLE_STAMP && !inline.always(readValue(kind, step, from, to))) break;
        store<usize>(step, from, L.STEP_FROM);
        store<usize>(step, to, L.STEP_TO);
      }
      step = load<usize>(step, L.STEP_NEXT);
    }

    if (top === choices) return 0;
    top -= CHOICE_SIZE;
    step = load<usize>(top);
    at = load<usize>(top, 4);
    role.setHas(load<u32>(top, 8));
  }
}
