// The loops that aggregates spend their time in. Each takes the values of `count` rows, side by side.
import { FLAG_ERROR } from './layout';
import * as T from './totals-layout';

function gatherOf<Value>(values: usize, rows: usize, count: usize): void {
  for (let i: usize = 0; i < count; i++)
    store<Value>(
      values + i * sizeof<Value>(),
      load<Value>(values + load<usize>(rows + i * 4) * sizeof<Value>()),
    );
}

/** Moves the values of some rows, which are in order, to the front of a column whose values are `width` bytes each. */
export function gather(values: usize, width: usize, rows: usize, count: usize): void {
  if (width === 1) gatherOf<u8>(values, rows, count);
  else if (width === 2) gatherOf<u16>(values, rows, count);
  else if (width === 4) gatherOf<u32>(values, rows, count);
  else gatherOf<u64>(values, rows, count);
}

function addTo(counter: usize, more: u32): void {
  store<u32>(counter, load<u32>(counter) + more);
}

function tallyOf<Code>(counts: usize, codes: usize, count: usize): void {
  const end = codes + count * sizeof<Code>();
  while (codes < end) {
    // Adding to one counter again and again waits on memory, so a block of one code is added at once.
    const first = v128.splat<Code>(load<Code>(codes));
    const differing = v128.or(v128.xor(v128.load(codes), first), v128.xor(v128.load(codes, 16), first));
    const stop = min(codes + 32, end);
    if (v128.any_true(differing)) {
      for (; codes < stop; codes += sizeof<Code>()) addTo(counts + <usize>load<Code>(codes) * 4, 1);
    } else addTo(counts + <usize>load<Code>(codes) * 4, u32((stop - codes) / sizeof<Code>()));
    codes = stop;
  }
}

/** Counts the rows under their codes. */
export function tally(counts: usize, codes: usize, width: usize, count: usize): void {
  if (width === 1) tallyOf<u8>(counts, codes, count);
  else if (width === 2) tallyOf<u16>(counts, codes, count);
  else tallyOf<u32>(counts, codes, count);
}

/** Adds each row to its group's record. A column that is not wanted is 0. */
export function addTotals(
  records: usize,
  groups: usize,
  flags: usize,
  bytes: usize,
  durations: usize,
  count: usize,
): void {
  for (let i: usize = 0; i < count;) {
    const first = i;
    const group = load<usize>(groups + i * 4);
    const record = records + group * T.RECORD_SIZE;
    let errors: u32 = 0;
    let timed: u32 = 0;
    let size = load<f64>(record, T.BYTES);
    let millis = load<f64>(record, T.MILLIS);
    let nanos = load<f64>(record, T.NANOS);
    let longest = load<i64>(record, T.LONGEST);
    do {
      if (flags) errors += u32((load<u8>(flags + i) & FLAG_ERROR) !== 0);
      if (bytes && load<f64>(bytes + i * 8) > 0) size += load<f64>(bytes + i * 8);
      if (durations && load<f64>(durations + i * 8) >= 0) {
        const duration = load<f64>(durations + i * 8);
        const whole = floor(duration);
        timed++;
        millis += whole;
        if (whole !== duration) nanos += floor((duration - whole) * 1e6 + 0.5);
        // Doubles that are not negative compare as their bits do, and integers do so without a branch.
        longest = max(longest, load<i64>(durations + i * 8));
      }
    } while (++i < count && load<usize>(groups + i * 4) === group);
    addTo(record + T.ROWS, u32(i - first));
    addTo(record + T.ERRORS, errors);
    addTo(record + T.TIMED, timed);
    store<f64>(record, size, T.BYTES);
    store<f64>(record, millis, T.MILLIS);
    store<f64>(record, nanos, T.NANOS);
    store<i64>(record, longest, T.LONGEST);
  }
}

/** Counts each duration among its group's `binCount` bins. `binOfPrefix` has the bin of each first 21 bits of a double. */
export function addBins(
  bins: usize,
  binCount: usize,
  binOfPrefix: usize,
  firstPrefix: i32,
  prefixes: i32,
  groups: usize,
  durations: usize,
  count: usize,
): void {
  for (let i: usize = 0; i < count; i++) {
    if (!(load<f64>(durations + i * 8) >= 0)) continue;
    const prefix = max((load<i32>(durations + i * 8, 4) >> 11) - firstPrefix, 0);
    const bin = prefix < prefixes ? <usize>load<u16>(binOfPrefix + prefix * 2) : binCount - 1;
    addTo(bins + (load<usize>(groups + i * 4) * binCount + bin) * 4, 1);
  }
}

/** Raises the bit of each row's group in the word of its client. A group's bit may be 0. */
export function markClients(
  seen: usize,
  bitOfGroup: usize,
  groups: usize,
  clients: usize,
  count: usize,
): void {
  for (let i: usize = 0; i < count; i++) {
    const word = seen + load<usize>(clients + i * 4) * 4;
    store<u32>(word, load<u32>(word) | load<u32>(bitOfGroup + load<usize>(groups + i * 4) * 4));
  }
}

/** How many words have one of some bits. */
export function countWith(words: usize, count: usize, bits: u32): u32 {
  let found: u32 = 0;
  for (let i: usize = 0; i < count; i++) found += u32((load<u32>(words + i * 4) & bits) !== 0);
  return found;
}

/** Writes the bucket of each time from `first` to `last` to `groups`, and `outside` for any other. */
export function assignBuckets(
  groups: usize,
  times: usize,
  count: usize,
  from: f64,
  step: f64,
  first: f64,
  last: f64,
  outside: u32,
): void {
  for (let i: usize = 0; i < count; i++) {
    const time = load<f64>(times + i * 8);
    store<u32>(groups + i * 4, time >= first && time <= last ? i32((time - from) / step) : outside);
  }
}

/** Counts each row among its group's `classCount` classes: that of its status or, if that is 0, its level. */
export function countClasses(
  counts: usize,
  classCount: usize,
  classOfStatus: usize,
  groups: usize,
  statuses: usize,
  levels: usize,
  count: usize,
): void {
  for (let i: usize = 0; i < count; i++) {
    const ofStatus = <usize>load<u8>(classOfStatus + <usize>load<u16>(statuses + i * 2));
    const ofRow = ofStatus ? ofStatus : <usize>load<u8>(levels + i);
    addTo(counts + (load<usize>(groups + i * 4) * classCount + ofRow) * 4, 1);
  }
}
