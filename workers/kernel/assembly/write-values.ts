// Twins of csvCell, JSON.stringify and encodeValue. Each returns where its output ends, or 0 to refuse the row.
import { FORM_CSV, FORM_JSON, FORM_STORED } from './layout';
import { distrust } from './roles';
import {
  BACKSLASH,
  between,
  byteAt,
  COLON,
  DASH,
  digitsEnd,
  equals,
  POINT,
  QUOTE,
  SLASH,
  SPACE,
  splat,
} from './scan';

const PLUS: u32 = 43;
let form: u32 = FORM_CSV;

export function setForm(wanted: u32): void {
  form = wanted;
}

/** May write 15 bytes too many. */
export function copy(out: usize, from: usize, length: usize): usize {
  v128.store(out, v128.load(from));
  for (let done: usize = 16; done < length; done += 16) v128.store(out + done, v128.load(from + done));
  return out + length;
}

function put(out: usize, byte: u32): usize {
  store<u8>(out, byte);
  return out + 1;
}

export function writeNull(out: usize): usize {
  store<u32>(out, 0x6c6c756e);
  return form === FORM_JSON ? out + 4 : out;
}

/** Text that is a number or flag as it stands. */
export function writeLiteral(out: usize, from: usize, length: usize): usize {
  return copy(form === FORM_STORED ? put(out, 0) : out, from, length);
}

function doubleQuotes(out: usize, from: usize, to: usize): usize {
  for (; from < to; from++) {
    if (byteAt(from) === QUOTE) out = put(out, QUOTE);
    out = put(out, byteAt(from));
  }
  return out;
}

function mayBeFormula(first: u32): bool {
  return first <= SPACE || first === 39 || first === PLUS || first === DASH || first === 61 || first === 64;
}

export function writeText(out: usize, from: usize, to: usize, plusIsSpace: bool): usize {
  let separators = 0;
  let quotes = 0;
  let odd = 0;
  for (let at = from; at < to; at += 16) {
    const block = v128.load(at);
    const inside = to - at < 16 ? (1 << i32(to - at)) - 1 : 0xffff;
    const tabs = equals(block, 9);
    separators |= i8x16.bitmask(v128.or(tabs, v128.or(equals(block, 44), equals(block, 59)))) & inside;
    quotes |= i8x16.bitmask(equals(block, QUOTE)) & inside;
    if (form !== FORM_JSON) odd |= i8x16.bitmask(block) & distrust & inside;
    else
      odd |=
        i8x16.bitmask(v128.or(v128.or(block, tabs), v128.or(equals(block, BACKSLASH), equals(block, 127)))) &
        inside;
  }
  if (odd || (quotes && (form === FORM_JSON || plusIsSpace))) return 0;
  if (form === FORM_CSV && mayBeFormula(byteAt(from))) return 0;

  const wrapped = form === FORM_JSON || (form === FORM_CSV && (separators | quotes) !== 0);
  if (wrapped) out = put(out, QUOTE);
  let end = out + to - from;
  if (quotes && form === FORM_CSV) end = doubleQuotes(out, from, to);
  else if (!plusIsSpace) inline.always(copy(out, from, to - from));
  else {
    for (let done: usize = 0; from + done < to; done += 16) {
      const block = v128.load(from + done);
      v128.store(out + done, v128.bitselect(splat(32), block, equals(block, PLUS)));
    }
  }
  return wrapped ? put(end, QUOTE) : end;
}

function writeDigits(out: usize, number: u64, count: usize): usize {
  for (let at = out + count; at > out; number /= 10) store<u8>(--at, 48 + u32(number % 10));
  return out + count;
}

export function writeWhole(out: usize, number: u64): usize {
  let count: usize = 1;
  for (let limit: u64 = 10; number >= limit; limit *= 10) count++;
  return writeDigits(out, number, count);
}

export function writeMillis(out: usize, millis: f64): usize {
  // With more digits than this, a double's shortest spelling is not simply its nanoseconds.
  if (millis >= 1e9) return 0;
  const nanos = u64(millis * 1e6 + 0.5);
  out = writeWhole(out, nanos / 1_000_000);
  if (nanos % 1_000_000 === 0) return out;
  out = writeDigits(put(out, POINT), nanos % 1_000_000, 6);
  while (byteAt(out - 1) === 48) out--;
  return out;
}

/** A JSON number, as JavaScript would print it. */
export function writeNumber(out: usize, from: usize, to: usize): usize {
  const digits = byteAt(from) === DASH ? from + 1 : from;
  const point = min(digitsEnd(digits), to);
  if (to - digits > 15) return 0;
  while (to > point && (byteAt(to - 1) === 48 || to === point + 1)) to--;
  // -0 loses its sign, and a tiny number gains an exponent.
  if (byteAt(digits) === 48 && (digits > from || to - point > 7)) return 0;
  return writeLiteral(out, from, to - from);
}

const lastDayText = memory.data(32);
let lastDay: i64 = -1;

function spellDay(day: i64): void {
  const shifted = u32(day + 719_468);
  const ofEra = shifted % 146_097;
  const yearOfEra = (ofEra - ofEra / 1460 + ofEra / 36_524 - ofEra / 146_096) / 365;
  const ofYear = ofEra - (yearOfEra * 365 + yearOfEra / 4 - yearOfEra / 100);
  const fromMarch = (ofYear * 5 + 2) / 153;
  let out = writeDigits(lastDayText, (shifted / 146_097) * 400 + yearOfEra + u32(fromMarch >= 10), 4);
  out = writeDigits(put(out, DASH), fromMarch < 10 ? fromMarch + 3 : fromMarch - 9, 2);
  put(writeDigits(put(out, DASH), ofYear - (fromMarch * 153 + 2) / 5 + 1, 2), 0x54);
  lastDay = day;
}

export function writeTime(out: usize, time: f64): usize {
  if (time < 0 || time >= 253_402_300_800_000) return 0;
  const day = i64(time) / 86_400_000;
  const clock = u32(i64(time) % 86_400_000);
  if (day !== lastDay) spellDay(day);
  out = copy(form === FORM_JSON ? put(out, QUOTE) : out, lastDayText, 11);
  out = put(inline.always(writeDigits(out, clock / 3_600_000, 2)), COLON);
  out = put(inline.always(writeDigits(out, (clock / 60_000) % 60, 2)), COLON);
  out = put(inline.always(writeDigits(out, (clock / 1000) % 60, 2)), POINT);
  out = put(inline.always(writeDigits(out, clock % 1000, 3)), 0x5a);
  return form === FORM_JSON ? put(out, QUOTE) : out;
}

function hexEnd(at: usize): usize {
  while (true) {
    const block = v128.load(at);
    const hex = v128.or(between(block, 48, 57), between(v128.or(block, splat(32)), 97, 102));
    const others = i8x16.bitmask(hex) ^ 0xffff;
    if (others) return at + ctz(others);
    at += 16;
  }
}

function isId(from: usize, to: usize): bool {
  if (to === from) return false;
  if (hexEnd(from) >= to) return to - from >= 16 || digitsEnd(from) >= to;
  if (to - from !== 36 || hexEnd(from + 24) < to) return false;
  for (let dash = from + 8; dash < from + 24; dash += 5) {
    if (byteAt(dash) !== DASH || hexEnd(dash === from + 8 ? from : dash - 4) !== dash) return false;
  }
  return true;
}

const LONGEST_ROUTE = 4096;
const route = memory.data(LONGEST_ROUTE * 2 + 64);

/** Does what routeOf does, for a path that begins with a slash. */
export function writeRoute(out: usize, from: usize, to: usize): usize {
  if (to - from > <usize>LONGEST_ROUTE) return 0;
  let end = route;
  while (from < to) {
    let next = from + 1;
    while (next < to && byteAt(next) !== SLASH) next++;
    if (isId(from + 1, next)) {
      store<u32>(end, 0x64693a2f);
      end += 4;
    } else end = copy(end, from, next - from);
    from = next;
  }
  return writeText(out, route, end, false);
}
