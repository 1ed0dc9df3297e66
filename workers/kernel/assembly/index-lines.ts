// Turns lines into rows of the indexed columns. See store/shard.ts for what each holds.
import { clearScratch, isScratchLow } from './decode';
import { hasRoom, intern, internAll, WAITING_SIZE } from './intern';
import * as L from './layout';
import { matchLine } from './match';
import * as role from './roles';
import { byteAt, LF } from './scan';
import { closeEntry, flagsOf, matched, openEntry } from './shapes';
import { instant } from './times';

/** Whether the host lets a shape have rows in this shard, from the one that lies between two places on. */
declare function admit(shape: u32, line: u32, from: usize, to: usize): bool;

let text: usize = 0;
let columns: usize = 0;
/** For each row its shape, which is 0 for those of the plain reader, and its `HAS_` bits. */
let origins: usize = 0;
let capacity: usize = 0;
let paths: usize = 0;
let clients: usize = 0;
let methods: usize = 0;
let shard: u32 = 0;

export let rowCount: usize = 0;
export let lineCount: u32 = 0;

/** The columns lie one after another, in the order of COLUMN_TYPES, each with room for `rows`. */
export function beginIndex(
  textAt: usize,
  columnsAt: usize,
  originsAt: usize,
  rows: usize,
  pathsAt: usize,
  clientsAt: usize,
  methodsAt: usize,
): void {
  text = textAt;
  columns = columnsAt;
  origins = originsAt;
  capacity = rows;
  paths = pathsAt;
  clients = clientsAt;
  methods = methodsAt;
  shard++;
  memory.fill(knownMethods, 0, 16 * 16);
}

/** Counts each shape's rows. It lists those without a year in place of the origins, and returns how many they are. */
export function countShapes(rows: usize): usize {
  let yearless: usize = 0;
  for (let row: usize = 0; row < rows; row++) {
    const shape = load<usize>(origins + row * 8);
    if (!shape) continue;
    store<u32>(shape, load<u32>(shape, L.SHAPE_COUNT) + 1, L.SHAPE_COUNT);
    store<u32>(shape, load<u32>(shape, L.SHAPE_SEEN) | load<u32>(origins + row * 8, 4), L.SHAPE_SEEN);
    if (load<u8>(shape, L.SHAPE_IS_YEARLESS)) store<u32>(origins + yearless++ * 4, row);
  }
  return yearless;
}

/** Longer entries come near the plain reader's limits, and are left to it. */
const MOST_LINES: u32 = 5000;
const MOST_BYTES: usize = 1_000_000;

const BATCH: usize = 64;
const BATCH_BYTES: usize = 65_536;
const waitingPaths = memory.data(64 * 16 * 2, 16);
const waitingClients = waitingPaths + BATCH * WAITING_SIZE;

function wait(at: usize, isThere: u32, from: usize, to: usize): void {
  store<usize>(at, from);
  store<usize>(at, isThere ? to - from : 0, 4);
}

/** The few methods that a log has, as 16 pairs of a name and its id, placed by a hash of the name. */
const knownMethods = memory.data(16 * 16, 16);

function methodId(from: usize, to: usize): u32 {
  if (to - from > 8) return intern(methods, from, to);
  const name = load<u64>(from) << (u64(8 - (to - from)) * 8);
  const known = knownMethods + usize(((name >> 32) * 0x9e3779b97f4a7c15) >> 60) * 16;
  if (load<u64>(known) !== name) {
    store<u64>(known, name);
    store<u32>(known, intern(methods, from, to), 8);
  }
  return load<u32>(known, 8);
}

function internWaiting(firstRow: usize, count: usize): void {
  if (!count) return;
  const column = columns + capacity * 24 + firstRow * 4;
  internAll(paths, waitingPaths, count, column);
  internAll(clients, waitingClients, count, column + capacity * 4);
}

function isAdmitted(shape: usize, line: u32, from: usize, to: usize): bool {
  if (!admit(load<u32>(shape, L.SHAPE_ID), line, from, to)) return false;
  store<u32>(shape, shard, L.SHAPE_SHARD);
  store<u64>(shape, 0, L.SHAPE_COUNT);
  return true;
}

/** Adds a line that ends at `end` to a row. */
function join(row: usize, line: u32, end: usize): bool {
  const words = columns + capacity * 24 + row * 4;
  const length = end - text - load<u32>(words + capacity * 12);
  if (length > MOST_BYTES || line - load<u32>(words + capacity * 20) > MOST_LINES) return false;
  store<u32>(words + capacity * 16, <u32>length);
  store<u32>(origins + row * 8, load<u32>(origins + row * 8, 4) | load<u32>(matched, L.SHAPE_HAS), 4);
  return true;
}

/** Reads the lines that begin before `limit` for as long as they fit a template. Returns where it stopped. */
export function indexLines(at: usize, limit: usize, row: usize, line: u32): usize {
  const stride = capacity;
  let waiting: usize = 0;
  let batchLimit: usize = 0;
  closeEntry();
  clearScratch();
  for (; at < limit; line++) {
    if (byteAt(at) === LF || load<u16>(at) === 0x0a0d) {
      at += byteAt(at) === LF ? 1 : 2;
      continue;
    }
    if (inline.always(isScratchLow())) {
      internWaiting(row - waiting, waiting);
      waiting = batchLimit = 0;
      clearScratch();
    }
    const next = matchLine(at);
    if (!next) break;
    const shape = matched;
    if (load<u8>(shape, L.SHAPE_KIND) === L.KIND_FURTHER) {
      if (!join(row - 1, line, next)) break;
      at = next;
      continue;
    }
    if (load<u32>(shape, L.SHAPE_SHARD) !== shard && !isAdmitted(shape, line, at, next)) break;
    if (waiting === BATCH || next > batchLimit) {
      internWaiting(row - waiting, waiting);
      waiting = 0;
      batchLimit = max(next, at + BATCH_BYTES);
      const bytes = batchLimit - at;
      if (!hasRoom(paths, BATCH, bytes) || !hasRoom(clients, BATCH, bytes) || !hasRoom(methods, BATCH, bytes))
        break;
    }
    inline.always(openEntry());
    const has = role.has;
    store<usize>(origins + row * 8, shape);
    store<u32>(origins + row * 8, has, 4);

    const doubles = columns + row * 8;
    store<f64>(doubles, has & L.HAS_TIME ? inline.always(instant()) : NaN);
    store<f64>(doubles + stride * 8, has & L.HAS_DURATION ? role.duration : NaN);
    store<f64>(doubles + stride * 16, has & L.HAS_BYTES ? role.bytes : NaN);

    const place = waiting++ * WAITING_SIZE;
    wait(waitingPaths + place, has & L.HAS_PATH, role.pathFrom, role.pathTo);
    wait(waitingClients + place, has & L.HAS_CLIENT, role.clientFrom, role.clientTo);

    const words = columns + stride * 24 + row * 4;
    store<u32>(words + stride * 8, has & L.HAS_METHOD ? methodId(role.methodFrom, role.methodTo) : 0);
    store<u32>(words + stride * 12, <u32>(at - text));
    store<u32>(words + stride * 16, <u32>(next - at));
    store<u32>(words + stride * 20, line);

    const status = has & L.HAS_STATUS ? role.status + 1 : 0;
    const level = has & L.HAS_LEVEL ? role.level : 0;
    store<u16>(columns + stride * 48 + row * 2, status);
    store<u8>(columns + stride * 50 + row, level);
    store<u8>(columns + stride * 51 + row, inline.always(flagsOf()));
    at = next;
    row++;
  }
  internWaiting(row - waiting, waiting);
  rowCount = row;
  lineCount = line;
  return at;
}
