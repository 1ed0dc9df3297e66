// Twins of the time readers in formats/values.ts. Each returns where its text ends, or 0 if it does not fit.
import * as L from './layout';
import { byteAt, COLON, DASH, digitsEnd, isDigit, POINT, SLASH, SPACE } from './scan';

/** The host's `Zone.toInstant`, for the log's zone. */
declare function toInstant(wall: f64): f64;

const MINUTE: i64 = 60_000;
const DAY: i64 = 86_400_000;
export const NO_OFFSET: i64 = -1;

/** The parts of the time last read, in milliseconds. */
export let date: i64 = 0;
export let clock: i64 = 0;
export let offset: i64 = NO_OFFSET;

/** Whether an `offset` was named. An epoch has one without that. */
let isNamed = false;

// Neighbouring lines nearly always share their date and minute.
let lastDateStart: u64 = 1;
let lastDateEnd: u16 = 0;
let lastDateMillis: i64 = 0;
let lastMinute: i64 = i64.MIN_VALUE;
let lastShift: i64 = 0;

export function forgetZone(): void {
  lastMinute = i64.MIN_VALUE;
}

/** Over 9999 unless both are digits. */
function twoDigits(at: usize): u32 {
  const tens = byteAt(at) - 48;
  const ones = byteAt(at + 1) - 48;
  return max(tens, ones) < 10 ? tens * 10 + ones : 10_000;
}

function setDate(year: u32, month: u32, day: u32): bool {
  if (year - 1000 > 8999 || month - 1 > 11 || day - 1 > 30) return false;
  const leap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  if (day > (month === 2 ? 28 + <u32>leap : 30 + ((month + (month >> 3)) & 1))) return false;
  // Counting years from March puts the leap day last.
  const years = month > 2 ? year : year - 1;
  const months = month > 2 ? month - 3 : month + 9;
  const days = years * 365 + years / 4 - years / 100 + years / 400 + (months * 153 + 2) / 5 + day;
  date = (<i64>days - 719_469) * DAY;
  return true;
}

function yearAt(at: usize): u32 {
  return inline.always(twoDigits(at)) * 100 + inline.always(twoDigits(at + 2));
}

export function readDate(at: usize): usize {
  offset = NO_OFFSET;
  isNamed = true;
  if (load<u64>(at) === lastDateStart && load<u16>(at + 8) === lastDateEnd) {
    date = lastDateMillis;
    return at + 10;
  }
  if (byteAt(at + 4) !== DASH || byteAt(at + 7) !== DASH) return 0;
  if (!setDate(yearAt(at), twoDigits(at + 5), twoDigits(at + 8))) return 0;
  lastDateStart = load<u64>(at);
  lastDateEnd = load<u16>(at + 8);
  lastDateMillis = date;
  return at + 10;
}

function fractionMillis(at: usize, end: usize): u32 {
  let millis: u32 = 0;
  for (let i: usize = 0; i < 3; i++) millis = millis * 10 + (at + i < end ? byteAt(at + i) - 48 : 0);
  return millis;
}

export function readClock(at: usize, commaToo: bool): usize {
  const hour = inline.always(twoDigits(at));
  const minute = inline.always(twoDigits(at + 3));
  const second = inline.always(twoDigits(at + 6));
  if (hour > 23 || minute > 59 || second > 59 || byteAt(at + 2) !== COLON || byteAt(at + 5) !== COLON)
    return 0;
  clock = ((hour * 60 + minute) * 60 + second) * 1000;
  const mark = byteAt(at + 8);
  if ((mark !== POINT && !(commaToo && mark === 44)) || !isDigit(byteAt(at + 9))) return at + 8;
  const end = digitsEnd(at + 9);
  clock += fractionMillis(at + 9, end);
  return end - at > 18 ? 0 : end;
}

function readOffset(at: usize): usize {
  const sign = byteAt(at);
  const minutesAt = byteAt(at + 3) === COLON ? at + 4 : at + 3;
  const hours = inline.always(twoDigits(at + 1));
  const minutes = inline.always(twoDigits(minutesAt));
  if ((sign !== 43 && sign !== DASH) || hours > 23 || minutes > 59) return 0;
  offset = <i64>(hours * 60 + minutes) * (sign === DASH ? -MINUTE : MINUTE);
  return minutesAt + 2;
}

export function readIsoTime(at: usize): usize {
  if (!readDate(at) || (byteAt(at + 10) !== 0x54 && byteAt(at + 10) !== SPACE)) return 0;
  const end = readClock(at + 11, true);
  if (!end) return 0;
  if (byteAt(end) === 43 || byteAt(end) === DASH) return readOffset(end);
  if (byteAt(end) !== 0x5a) return end;
  offset = 0;
  return end + 1;
}

const MONTH_NAMES = 'JanFebMarAprMayJunJulAugSepOctNovDec';
let lastMonthName: u32 = 0;
let lastMonth: u32 = 0;

function monthAt(at: usize): u32 {
  const name = load<u32>(at) & 0xffffff;
  if (name === lastMonthName) return lastMonth;
  for (let month = 0; month < 12; month++) {
    let known: u32 = 0;
    for (let i = 0; i < 3; i++) known |= MONTH_NAMES.charCodeAt(month * 3 + i) << (i * 8);
    if (known !== name) continue;
    lastMonthName = name;
    return (lastMonth = month + 1);
  }
  return 0;
}

/** The time last read in full: its text to the tens of minutes, its offset's text, and its date, clock and offset. */
const lastClf = memory.data(48, 16);
store<u8>(lastClf, 1);

export function readClfTime(at: usize): usize {
  isNamed = true;
  const sameStart = i8x16.all_true(i8x16.eq(v128.load(at), v128.load(lastClf)));
  const minute = byteAt(at + 16) - 48;
  const second = inline.always(twoDigits(at + 18));
  if (
    sameStart &&
    load<u64>(at + 20) === load<u64>(lastClf, 16) &&
    minute < 10 &&
    byteAt(at + 17) === COLON &&
    second < 60
  ) {
    date = load<i64>(lastClf, 24);
    clock = load<i64>(lastClf, 32) + (minute * 60 + second) * 1000;
    offset = load<i64>(lastClf, 40);
    return at + 26;
  }
  const end = readWholeClfTime(at);
  if (end !== at + 26) return end;
  v128.store(lastClf, v128.load(at));
  store<u64>(lastClf, load<u64>(at + 20), 16);
  store<i64>(lastClf, date, 24);
  store<i64>(lastClf, clock - (minute * 60 + second) * 1000, 32);
  store<i64>(lastClf, offset, 40);
  return end;
}

function readWholeClfTime(at: usize): usize {
  if (byteAt(at + 2) !== SLASH || byteAt(at + 6) !== SLASH || byteAt(at + 11) !== COLON) return 0;
  if (!setDate(yearAt(at + 7), monthAt(at + 3), twoDigits(at))) return 0;
  return readClock(at + 12, false) === at + 20 && byteAt(at + 20) === SPACE ? readOffset(at + 21) : 0;
}

export function readEpoch(at: usize): usize {
  const point = digitsEnd(at);
  const length = point - at;
  if (length < 9 || length > 19 || length % 3 === 2 || byteAt(at) === 48) return 0;
  const end = byteAt(point) === POINT && isDigit(byteAt(point + 1)) ? digitsEnd(point + 1) : point;
  date = clock = offset = 0;
  isNamed = false;
  for (let wanted = length % 3 === 0 ? 12 : 13; wanted > 0; wanted--, at++) {
    if (at === point) at++;
    date = date * 10 + (at < end ? byteAt(at) - 48 : 0);
  }
  return end;
}

/** The instant that the parts last read add up to. */
export function instant(): f64 {
  const wall = date + clock;
  if (offset !== NO_OFFSET) return <f64>(wall - offset);
  if (wall < lastMinute || wall >= lastMinute + MINUTE) {
    lastMinute = wall - (clock % MINUTE);
    lastShift = <i64>toInstant(<f64>lastMinute) - lastMinute;
  }
  return <f64>(wall + lastShift);
}

export function setInstant(hour: i64, intoHour: u32, zone: u32): void {
  date = hour;
  clock = intoHour;
  offset = zone === L.ZONE_OPEN ? NO_OFFSET : 0;
  isNamed = zone === L.ZONE_NAMED;
}

/** The time of a wrapper, which may stand before or after that of the line inside it. */
export let outerTime: f64 = 0;
let outerOffset: i64 = NO_OFFSET;

let keptDate: i64 = 0;
let keptClock: i64 = 0;
let keptOffset: i64 = 0;
let keptIsNamed = false;

export function beginOuterTime(): void {
  keptDate = date;
  keptClock = clock;
  keptOffset = offset;
  keptIsNamed = isNamed;
}

export function endOuterTime(isRead: bool): void {
  if (isRead) outerTime = instant();
  outerOffset = isNamed ? offset : NO_OFFSET;
  date = keptDate;
  clock = keptClock;
  offset = keptOffset;
  isNamed = keptIsNamed;
}

/** The twin of `withOuterTime`, and of HAProxy's `borrowOffset`. */
export function applyOuterTime(rule: u32, within: f64, duration: f64): void {
  if (isNamed && offset !== NO_OFFSET) return;
  if (rule !== L.OUTER_SURE_TIME && outerOffset === NO_OFFSET) return;
  if (rule === L.OUTER_OFFSET) {
    if (abs(<f64>(date + clock - outerOffset) + duration - outerTime) < within) offset = outerOffset;
  } else if (abs(instant() - outerTime) > within) setInstant(i64(outerTime), 0, L.ZONE_NAMED);
}
