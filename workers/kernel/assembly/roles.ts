// Twins of the value readers in formats/values.ts. Each says whether the text fits, and keeps what it means.
import {
  HAS_BYTES,
  HAS_CLIENT,
  HAS_DURATION,
  HAS_LEVEL,
  HAS_METHOD,
  HAS_PATH,
  HAS_PROTOCOL,
  HAS_QUERY,
  HAS_STATUS,
} from './layout';
import {
  BACKSLASH,
  between,
  byteAt,
  COLON,
  DASH,
  digitsEnd,
  equals,
  holdsByte,
  isDigit,
  isMissing,
  POINT,
  QUESTION,
  SLASH,
  SPACE,
  splat,
} from './scan';
import { kindsOf } from './words';

/** The `HAS_` bits of the line being matched. The values below count only where their bit is set. */
export let has: u32 = 0;
export let status: u32 = 0;
export let level: u32 = 0;
export let bytes: f64 = 0;
export let duration: f64 = 0;
export let pathFrom: usize = 0;
export let pathTo: usize = 0;
export let queryTo: usize = 0;
export let protocolFrom: usize = 0;
export let protocolTo: usize = 0;
export let methodFrom: usize = 0;
export let methodTo: usize = 0;
export let clientFrom: usize = 0;
export let clientTo: usize = 0;

/** All bits set where the text is not known to be UTF-8, so that bytes past ASCII are refused. */
export let distrust: i32 = 0;

export function trustUtf8(trusted: bool): void {
  distrust = trusted ? 0 : -1;
}

export function setHas(bits: u32): void {
  has = bits;
}

export function setLevel(value: u32): void {
  level = value;
}

export function raise(bits: u32): void {
  has |= bits;
}

/** Reads a target up to a space or `to`, and returns where it ends, or 0. */
function readTargetPrefix(from: usize, to: usize): usize {
  if (byteAt(from) !== SLASH) return 0;
  let mark = to;
  let end = to;
  for (let at = from; at < to; at += 16) {
    const block = v128.load(at);
    const marks = i8x16.bitmask(equals(block, QUESTION));
    if (marks) mark = min(mark, at + ctz(marks));
    const stops =
      i8x16.bitmask(v128.or(equals(block, SPACE), equals(block, BACKSLASH))) |
      (i8x16.bitmask(block) & distrust);
    if (stops) {
      end = min(to, at + ctz(stops));
      break;
    }
  }
  // A last character outside ASCII may be a space that the plain reader trims.
  if (byteAt(end - 1) > 127) return 0;
  pathFrom = from;
  pathTo = min(mark, end);
  queryTo = end;
  has |= pathTo < end && !isMissing(pathTo + 1, end) ? HAS_PATH | HAS_QUERY : HAS_PATH;
  return end;
}

export function readTarget(from: usize, to: usize): bool {
  return readTargetPrefix(from, to) === to;
}

export function readPath(from: usize, to: usize): bool {
  return readTargetPrefix(from, to) === to && pathTo === to;
}

/** Reads up to 15 capitals as the method, and returns where they end. */
function readMethodPrefix(from: usize): usize {
  methodFrom = from;
  methodTo = from + ctz(~i8x16.bitmask(between(v128.load(from), 65, 90)) | 0x8000);
  has |= HAS_METHOD;
  return methodTo;
}

export function readMethod(from: usize, to: usize): bool {
  if (readMethodPrefix(from) === to) return true;
  methodTo = from + ctz(~i8x16.bitmask(between(v128.or(v128.load(from), splat(32)), 97, 122)) | 0x8000);
  return methodTo === to;
}

export function readRequest(from: usize, to: usize): bool {
  const space = readMethodPrefix(from);
  if (space === from || byteAt(space) !== SPACE) return false;
  const end = readTargetPrefix(space + 1, to);
  // " HTTP/", as a little-endian number.
  if (!end || end + 6 >= to || (load<u64>(end) & 0xffffffffffff) !== 0x2f5054544820) return false;
  if (!isDigit(byteAt(end + 6))) return false;
  if (to !== end + 7 && !(to === end + 9 && byteAt(end + 7) === POINT && isDigit(byteAt(end + 8))))
    return false;
  protocolFrom = end + 1;
  protocolTo = to;
  has |= HAS_PROTOCOL;
  return true;
}

export function readClient(from: usize, to: usize): bool {
  let colon = to;
  for (let at = from; at < to; at += 16) {
    const block = v128.load(at);
    const letters = between(v128.or(block, splat(32)), 97, 122);
    const others =
      ~i8x16.bitmask(v128.or(letters, v128.or(between(block, 48, COLON), between(block, DASH, POINT)))) &
      0xffff;
    if (others && at + ctz(others) < to) return false;
    const colons = i8x16.bitmask(equals(block, COLON));
    if (colons) colon = min(colon, at + ctz(colons));
  }
  if (byteAt(from) === DASH) return false;
  clientFrom = from;
  clientTo = colon > from && colon + 1 < to && digitsEnd(colon + 1) >= to ? colon : to;
  // What grep put in front, as in `access.log:192.0.2.1`, is for the reader to tell from an address or a name.
  const isNumbered = byteAt(to - 1) - 48 < 10 && byteAt(from) - 48 >= 10;
  if (colon < to ? clientTo === to && holdsByte(from, to, POINT) : isNumbered && holdsByte(from, to, POINT))
    return false;
  has |= HAS_CLIENT;
  return true;
}

export function readStatus(from: usize, to: usize): bool {
  const hundreds = byteAt(from) - 48;
  const tens = byteAt(from + 1) - 48;
  const ones = byteAt(from + 2) - 48;
  status = hundreds * 100 + tens * 10 + ones;
  has |= HAS_STATUS;
  return to - from === 3 && max(hundreds, max(tens, ones)) < 10;
}

/** Negative unless there are 1 to 15 digits and nothing else. */
function wholeNumber(from: usize, to: usize): i64 {
  const length = to - from;
  if (length - 1 < 8) {
    // Eight digits at once, with zeros shifted in before them: a loop would mispredict its end.
    let word = (load<u64>(from) ^ 0x3030303030303030) << (u64(8 - length) * 8);
    if ((word | (word + 0x7676767676767676)) & 0x8080808080808080) return -1;
    word = (word * 10 + (word >> 8)) & 0x00ff00ff00ff00ff;
    word = (word * 100 + (word >> 16)) & 0x0000ffff0000ffff;
    return <i64>((word * 10_000 + (word >> 32)) & 0xffffffff);
  }
  if (length - 1 >= 15 || digitsEnd(from) < to) return -1;
  let whole: i64 = 0;
  for (; from < to; from++) whole = whole * 10 + byteAt(from) - 48;
  return whole;
}

export function readBytes(from: usize, to: usize): bool {
  const whole = inline.always(wholeNumber(from, to));
  bytes = <f64>whole;
  has |= HAS_BYTES;
  return whole >= 0;
}

/** Negative unless there are up to 15 digits with an optional point among them. */
function amountOf(from: usize, to: usize): f64 {
  const amount = <f64>inline.always(wholeNumber(from, to));
  if (amount >= 0) return amount;
  const point = digitsEnd(from);
  if (point >= to || byteAt(point) !== POINT || to - from > 16) return -1;
  let whole = wholeNumber(from, point);
  const fraction = wholeNumber(point + 1, to);
  if (whole < 0 || fraction < 0) return -1;
  let divisor: f64 = 1;
  for (let at = point + 1; at < to; at++, divisor *= 10) whole *= 10;
  // Both are exact, so the quotient is the double that Number() gives.
  return <f64>(whole + fraction) / divisor;
}

function setDuration(amount: f64, nanos: f64): void {
  duration =
    nanos === 1e6 && amount < 1e9 && amount === Math.floor(amount)
      ? amount
      : Math.round(amount * nanos) / 1e6;
  has |= HAS_DURATION;
}

export function readDuration(from: usize, to: usize, nanos: f64): bool {
  const amount = inline.always(amountOf(from, to));
  inline.always(setDuration(amount, nanos));
  return amount >= 0;
}

const stages = memory.data(16, 8);

/** One of three amounts that add up to the duration. */
export function readStage(index: u32, from: usize, to: usize, nanos: f64): bool {
  const amount = amountOf(from, to);
  if (index < 2) store<f64>(stages + index * 8, amount);
  else setDuration(load<f64>(stages) + load<f64>(stages, 8) + amount, nanos);
  return amount >= 0;
}

export function readLevel(from: usize, to: usize): bool {
  level = kindsOf(from, to) & 7;
  has |= HAS_LEVEL;
  return level !== 0;
}
