// Tries a line against the templates. See formats/template.ts for what they mean.
import * as L from './layout';
import * as role from './roles';
import {
  BACKSLASH,
  bareEnd,
  byteAt,
  CR,
  DASH,
  flagEnd,
  holdsByte,
  isMissing,
  LF,
  numberEnd,
  quotedEnd,
  restEnd,
  sameBytes,
  SPACE,
  wordEnd,
} from './scan';
import { mayHoldMore } from './signs';
import { readClfTime, readClock, readDate, readEpoch, readIsoTime } from './times';

const templates = memory.data(L.MAX_TEMPLATES * 4, 4);
let templateCount: usize = 0;

/** The template that the last line fitted. */
export let matched: usize = 0;

export function clearTemplates(): void {
  templateCount = 0;
}

export function addTemplate(template: usize): void {
  store<usize>(templates + templateCount++ * 4, template);
}

function readTime(kind: u32, at: usize): usize {
  role.raise(L.HAS_TIME);
  if (kind === L.ROLE_DATE) return readDate(at);
  if (kind === L.ROLE_CLOCK) return readClock(at, false);
  if (kind === L.ROLE_ISO_TIME) return readIsoTime(at);
  return kind === L.ROLE_CLF_TIME ? readClfTime(at) : readEpoch(at);
}

function readValue(kind: u32, step: usize, from: usize, to: usize): bool {
  if (inline.always(isMissing(from, to))) return kind !== L.ROLE_REQUEST;
  switch (kind) {
    case L.ROLE_REQUEST:
      return role.readRequest(from, to);
    case L.ROLE_TARGET:
      return role.readTarget(from, to);
    case L.ROLE_PATH:
      return role.readPath(from, to);
    case L.ROLE_METHOD:
      return role.readMethod(from, to);
    case L.ROLE_CLIENT:
      return role.readClient(from, to);
    case L.ROLE_STATUS:
      return role.readStatus(from, to);
    case L.ROLE_BYTES:
      return role.readBytes(from, to);
    case L.ROLE_DURATION:
      return role.readDuration(from, to, <f64>load<u32>(step, L.STEP_NANOS));
    default:
      return role.readLevel(from, to);
  }
}

function isRefused(refuse: u32, from: usize, to: usize): bool {
  if (refuse & L.REFUSE_INDENT && (byteAt(from) === SPACE || byteAt(from) === 9)) return true;
  if (refuse & L.REFUSE_MORE && mayHoldMore(from, to, (refuse & L.REFUSE_LEVEL) !== 0)) return true;
  return (refuse & L.REFUSE_BACKSLASH) !== 0 && holdsByte(from, to, BACKSLASH);
}

/** Where the next line begins if this one fits the template, or 0. */
export function matchTemplate(step: usize, at: usize): usize {
  role.beginLine();
  while (true) {
    for (; load<u8>(step, L.STEP_SCAN) === L.SCAN_WORD; step += L.STEP_SIZE) {
      if (byteAt(at++) !== SPACE) return 0;
      const end = inline.always(wordEnd(at));
      if (end === at) return 0;
      if (end > at + 1 || byteAt(at) !== DASH) role.raise(load<u32>(step, L.STEP_HAS));
      store<usize>(step, at, L.STEP_FROM);
      store<usize>(step, (at = end), L.STEP_TO);
    }
    const text = load<usize>(step, L.STEP_TEXT);
    const length = load<usize>(step, L.STEP_TEXT_LENGTH);
    if (length === 1 ? byteAt(at) !== byteAt(text) : !inline.always(sameBytes(at, text, length))) return 0;
    at += length;

    const scan = <u32>load<u8>(step, L.STEP_SCAN);
    const kind = <u32>load<u8>(step, L.STEP_ROLE);
    let end: usize;
    if (scan === L.SCAN_BARE) {
      const stop = <u32>load<u8>(step, L.STEP_STOP);
      end = stop === SPACE ? inline.always(wordEnd(at)) : inline.always(bareEnd(at, stop));
      if (end === at) return 0;
    } else if (scan === L.SCAN_QUOTED) end = inline.always(quotedEnd(at));
    else if (scan === L.SCAN_TIME) end = inline.always(readTime(kind, at));
    else if (scan === L.SCAN_NUMBER) end = numberEnd(at);
    else if (scan === L.SCAN_REST) {
      end = restEnd(at);
      // A message of one dash is text to some readers and missing to others.
      if (end > at && isMissing(at, end)) return 0;
    } else if (scan === L.SCAN_FLAG) end = flagEnd(at);
    else {
      if (byteAt(at) === CR) at++;
      return byteAt(at) === LF ? at + 1 : 0;
    }
    if (!end) return 0;

    if (kind > <u32>L.ROLE_EPOCH) {
      if (!inline.always(readValue(kind, step, at, end))) return 0;
    } else if (load<u64>(step, L.STEP_HAS)) {
      // That load takes in STEP_REFUSE too, so a value that needs neither costs one test.
      if (isRefused(load<u8>(step, L.STEP_REFUSE), at, end)) return 0;
      if (!inline.always(isMissing(at, end))) role.raise(load<u32>(step, L.STEP_HAS));
    }
    store<usize>(step, at, L.STEP_FROM);
    store<usize>(step, end, L.STEP_TO);
    at = end;
    step += L.STEP_SIZE;
  }
}

/** Blank lines, directives and lines that begin with a byte-order mark are for the plain reader to judge. */
function needsPlainReader(at: usize): bool {
  const first = byteAt(at);
  if (first > SPACE) return first === 35 || first === 0xef;
  while (byteAt(at) === SPACE || byteAt(at) === 9) at++;
  return byteAt(at) < SPACE;
}

/** Where the next line begins if this one fits any template, or 0. */
export function matchLine(at: usize): usize {
  if (needsPlainReader(at)) return 0;
  for (let i: usize = 0; i < templateCount; i++) {
    const slot = templates + i * 4;
    matched = load<usize>(slot);
    const next = matchTemplate(matched, at);
    if (!next) continue;
    // Common shapes drift to the front.
    if (i) {
      store<usize>(slot, load<usize>(slot - 4));
      store<usize>(slot - 4, matched);
    }
    return next;
  }
  return 0;
}
