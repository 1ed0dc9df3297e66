// Checks the value of a step, and reads it for its role.
import { decode, decodedFrom, decodedTo } from './decode';
import * as L from './layout';
import { isPassed } from './memo';
import * as role from './roles';
import { holdsWideSpace } from './runs';
import { BACKSLASH, byteAt, COLON, COMMA, holdsByte, isMissing, restEnd, SPACE } from './scan';
import { showsSigns } from './signs';
import { readStamp } from './stamps';
import {
  beginOuterTime,
  endOuterTime,
  readClfTime,
  readClock,
  readDate,
  readEpoch,
  readIsoTime,
} from './times';

function timeEnd(step: usize, at: usize): usize {
  const kind = <u32>load<u8>(step, L.STEP_ROLE);
  if (kind === L.ROLE_DATE) return inline.always(readDate(at));
  if (kind === L.ROLE_CLOCK) return inline.always(readClock(at, false));
  if (kind === L.ROLE_ISO_TIME) return readIsoTime(at);
  if (kind === L.ROLE_STAMP) return readStamp(load<usize>(step, L.STEP_DATA), at);
  return kind === L.ROLE_CLF_TIME ? readClfTime(at) : readEpoch(at);
}

/** Returns where the time ends, or 0. */
export function readTime(step: usize, at: usize): usize {
  if (load<u8>(step, L.STEP_DECODE) !== L.DECODE_OUTER) {
    if (role.has & L.HAS_TIME && load<u32>(step, L.STEP_REFUSE) & L.REFUSE_REPEAT) return 0;
    role.raise(L.HAS_TIME);
    return inline.always(timeEnd(step, at));
  }
  beginOuterTime();
  const end = timeEnd(step, at);
  endOuterTime(end !== 0);
  return end;
}

export function readValue(kind: u32, step: usize, from: usize, to: usize): bool {
  if (inline.always(isMissing(from, to))) return kind !== L.ROLE_REQUEST && kind <= <u32>L.ROLE_LEVEL;
  switch (kind) {
    case L.ROLE_REQUEST:
      return role.readRequest(from, to);
    case L.ROLE_TARGET:
      return role.readTarget(from, to);
    case L.ROLE_PATH:
      return inline.always(role.readPath(from, to));
    case L.ROLE_METHOD:
      return inline.always(role.readMethod(from, to));
    case L.ROLE_CLIENT:
      return inline.always(role.readClient(from, to));
    case L.ROLE_STATUS:
      return inline.always(role.readStatus(from, to));
    case L.ROLE_BYTES:
      return inline.always(role.readBytes(from, to));
    case L.ROLE_DURATION:
      return inline.always(role.readDuration(from, to, <f64>load<u32>(step, L.STEP_NANOS)));
    case L.ROLE_LEVEL:
      return role.readLevel(from, to);
    case L.ROLE_CLIENTS: {
      let comma = from;
      while (comma < to && byteAt(comma) !== COMMA) comma++;
      return comma > from && comma < to && role.readClient(from, comma);
    }
    default:
      return role.readStage(kind - L.ROLE_FIRST_STAGE, from, to, <f64>load<u32>(step, L.STEP_NANOS));
  }
}

/** A spreadsheet's apostrophe counts as padding, since the reader may take it off. */
function isPadded(from: usize, to: usize): bool {
  const first = byteAt(from);
  const last = byteAt(to - 1);
  if (first <= SPACE || first === 39 || last <= SPACE) return true;
  return (first | last) > 127 && (holdsWideSpace(from, from + 1) || holdsWideSpace(max(from, to - 3), to));
}

export function isRefused(step: usize, from: usize, to: usize): bool {
  const refuse = load<u32>(step, L.STEP_REFUSE);
  if (refuse & L.REFUSE_MISSING && inline.always(isMissing(from, to))) return true;
  if (refuse & L.REFUSE_PADDING && to > from && inline.always(isPadded(from, to))) return true;
  if (!(refuse & ~(L.REFUSE_MISSING | L.REFUSE_PADDING | L.REFUSE_REPEAT))) return false;
  if (refuse & L.REFUSE_LIST && (byteAt(to - 1) === COMMA || (byteAt(from) === COLON && to === from + 1)))
    return true;
  if (refuse & L.REFUSE_INDENT && (byteAt(from) === SPACE || byteAt(from) === 9)) return true;
  if (refuse & L.REFUSE_BACKSLASH && holdsByte(from, to, BACKSLASH)) return true;
  if (!(refuse & L.REFUSE_TESTED) && refuse < <u32>L.SIGN_MORE) return false;
  const isQuoted = load<u8>(step, L.STEP_SCAN) === L.SCAN_QUOTED;
  if (isQuoted && holdsByte(from, to, BACKSLASH)) {
    if (!decode(from, to, BACKSLASH)) return true;
    from = decodedFrom;
    to = decodedTo;
    // Only a message's first line is looked into.
    if (!(refuse & L.REFUSE_TESTED) && byteAt(restEnd(from)) === 10) to = restEnd(from);
  }
  if (refuse & L.REFUSE_TESTED && !isPassed(load<u32>(step, L.STEP_TEST), from, to)) return true;
  return refuse >= <u32>L.SIGN_MORE && showsSigns(from, to, refuse);
}
