// Times in any spelling. The kernel reads the minutes, seconds and fraction, and asks the host what the rest means.
import * as L from './layout';
import { keyOf, recall, remember } from './memo';
import { byteAt, DASH, digitsEnd, isDigit, SPACE } from './scan';
import { setInstant } from './times';

/**
 * The time of the text at `first`, provided that the one at `last` is `span` milliseconds later. Otherwise NaN,
 * or Infinity if the answer may change.
 */
declare function hourOf(stamp: u32, first: usize, last: usize, length: usize, span: u32): f64;

const first = memory.data(L.LONGEST_STAMP + 32, 16);
const last = memory.data(L.LONGEST_STAMP + 32, 16);

let salt: u64 = 1;
/** The milliseconds into its hour of the stamp last walked. */
let millis: u32 = 0;
/** Where its minutes, seconds and fraction begin, a byte each; all bits set unless they have their usual lengths. */
let places: u32 = 0;

export function forgetStamps(): void {
  salt++;
}

/** Returns where a stamp ends, or 0. In its copy at `out`, the digits within the hour become `fill`. */
function walk(spelling: usize, from: usize, out: usize, fill: u32): usize {
  for (let done: usize = 0; done < <usize>L.LONGEST_STAMP; done += 16)
    v128.store(out + done, v128.load(from + done));
  const limit = from + L.LONGEST_STAMP;
  let at = from;
  let sum: u32 = 0;
  let found: u32 = 0;
  for (let kind: u32; (kind = byteAt(spelling)); spelling++) {
    const byte = byteAt(at);
    const start = at;
    if (kind > 122 || (kind | 32) - 97 >= 26) {
      if (byte !== kind && !(kind === 43 && byte === DASH)) return 0;
      at++;
      if (kind === SPACE && byteAt(at) === SPACE) at++;
    } else if (kind === 0x44) at = inline.always(digitsEnd(at));
    else if (kind === 0x4d || kind === 0x53) {
      if (!isDigit(byte)) return 0;
      let value = byte - 48;
      if (isDigit(byteAt(++at))) {
        if (value > 5) return 0;
        value = value * 10 + byteAt(at++) - 48;
        store<u8>(out + start - from, min<u32>(fill, 53));
      }
      store<u8>(out + at - 1 - from, fill);
      sum += value * (kind === 0x4d ? 60_000 : 1000);
      const shift: u32 = kind === 0x4d ? 0 : 8;
      found |= at - start < 2 || (found >> shift) & 255 ? u32.MAX_VALUE : u32(start - from) << shift;
    } else if (kind === 0x64) at += <usize>isDigit(byte);
    else if (kind === 0x41) while ((byteAt(at) | 32) - 97 < 26 || byteAt(at) > 127) at++;
    else {
      let value: u32 = 0;
      for (; isDigit(byteAt(at)) && at < limit; at++) {
        if (at - start < 3) value = value * 10 + byteAt(at) - 48;
        store<u8>(out + at - from, fill);
      }
      sum += kind === 0x43 || at - start > 2 ? value : at - start === 2 ? value * 10 : value * 100;
      found |= at - start < 3 || found >> 16 ? u32.MAX_VALUE : u32(start - from) << 16;
    }
    if (at === start || at >= limit) return 0;
  }
  millis = sum;
  places = found;
  return at;
}

/** Most times differ from the one before only within the hour. Each byte then lies between two that were noted. */
function isInSameHour(stamp: usize, from: usize): bool {
  if (load<u64>(stamp, L.STAMP_SALT) !== salt) return false;
  const length = <usize>load<u8>(stamp, L.STAMP_LENGTH) + 1;
  for (let done: usize = 0; done < length; done += 16) {
    const block = v128.load(from + done);
    const held = i8x16.min_u(
      i8x16.max_u(block, v128.load(stamp + done, L.STAMP_TEXT)),
      v128.load(stamp + done, L.STAMP_MOST),
    );
    const others = i8x16.bitmask(i8x16.eq(held, block)) ^ 0xffff;
    if (others) return done + ctz(others) >= length;
  }
  return true;
}

function pairAt(from: usize, place: usize): u32 {
  return place ? byteAt(from + place) * 10 + byteAt(from + place + 1) - 528 : 0;
}

/** Notes the time last walked, whose text with zeros within the hour is at `first`. */
function noteHour(stamp: usize, length: usize, hour: f64): void {
  const minuteAt = <usize>(places & 255);
  const secondAt = <usize>((places >> 8) & 255);
  const fractionAt = <usize>(places >> 16);
  if (!minuteAt || minuteAt === 255) return;
  memory.copy(stamp + L.STAMP_TEXT, first, L.LONGEST_STAMP);
  const most = stamp + L.STAMP_MOST;
  memory.copy(most, first, L.LONGEST_STAMP);
  store<u16>(most + minuteAt, 0x3935);
  if (secondAt) store<u16>(most + secondAt, 0x3935);
  for (let at = fractionAt; fractionAt && at < length && isDigit(byteAt(most + at)); at++)
    store<u8>(most + at, 57);
  store<u32>(stamp, length | (places << 8), L.STAMP_LENGTH);
  store<f64>(stamp, hour, L.STAMP_HOUR);
  store<u64>(stamp, salt, L.STAMP_SALT);
}

/** Returns where the stamp ends, or 0. */
export function readStamp(stamp: usize, from: usize): usize {
  if (!inline.always(isInSameHour(stamp, from))) return readNewStamp(stamp, from);
  const fractionAt = <usize>load<u8>(stamp, L.STAMP_FRACTION_AT);
  const seconds =
    pairAt(from, load<u8>(stamp, L.STAMP_MINUTE_AT)) * 60 + pairAt(from, load<u8>(stamp, L.STAMP_SECOND_AT));
  const fraction = fractionAt ? pairAt(from, fractionAt) * 10 + byteAt(from + fractionAt + 2) - 48 : 0;
  setInstant(i64(load<f64>(stamp, L.STAMP_HOUR)), seconds * 1000 + fraction, load<u32>(stamp, L.STAMP_ZONE));
  return from + load<u8>(stamp, L.STAMP_LENGTH);
}

function readNewStamp(stamp: usize, from: usize): usize {
  const spelling = stamp + L.STAMP_SPELLING;
  const end = inline.always(walk(spelling, from, first, 48));
  if (!end) return 0;
  const id = load<u32>(stamp, L.STAMP_ID);
  const intoHour = millis;
  const key = keyOf((salt << 32) | (u64(id) << 8) | 255, first, first + end - from);
  const known = inline.always(recall(key));
  const hour = known ? load<f64>(known) : askForHour(stamp, key, from, end - from);
  if (!isFinite(hour)) return 0;
  noteHour(stamp, end - from, hour);
  setInstant(i64(hour), intoHour, load<u32>(stamp, L.STAMP_ZONE));
  return end;
}

function askForHour(stamp: usize, key: u64, from: usize, length: usize): f64 {
  walk(stamp + L.STAMP_SPELLING, from, last, 57);
  walk(stamp + L.STAMP_SPELLING, last, last, 57);
  const hour = hourOf(load<u32>(stamp, L.STAMP_ID), first, last, length, millis);
  if (hour !== Infinity) remember(key, hour);
  return hour;
}
