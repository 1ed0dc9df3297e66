// Reads indexed rows again, to export them or to fill a column that was not indexed.
import { clearScratch } from './decode';
import { intern } from './intern';
import * as L from './layout';
import { matchLine } from './match';
import * as role from './roles';
import { BACKSLASH, byteAt, DASH, digitsEnd, holdsByte, isDigit, isMissing, numberEnd, POINT } from './scan';
import { closeEntry, flagsOf, matched } from './shapes';
import { instant } from './times';
import {
  copy,
  writeLiteral,
  writeMillis,
  writeNull,
  writeNumber,
  writeRoute,
  writeText,
  writeTime,
  writeWhole,
} from './write-values';

/** The names of the six levels, then `false` and `true`: eight bytes each, the last of which is the length. The host fills it. */
export const words = memory.data(8 * 8 + 16, 8);

/** Where the output so far ends. */
export let outputEnd: usize = 0;

/** Whether `valueOf` may take an untyped value for a number. One that would not read back the same is refused later. */
function isDecimal(from: usize, to: usize): bool {
  if (byteAt(from) === DASH) from++;
  const point = min(digitsEnd(from), to);
  if (point === from || (byteAt(from) === 48 && point > from + 1)) return false;
  if (point === to) return true;
  return byteAt(point) === POINT && point + 1 < to && digitsEnd(point + 1) >= to && byteAt(to - 1) !== 48;
}

function writeStep(out: usize, step: usize): usize {
  let from = load<usize>(step, L.STEP_FROM);
  let to = load<usize>(step, L.STEP_TO);
  const decode = <u32>load<u8>(step, L.STEP_DECODE);
  if (decode === L.DECODE_TRIM) {
    while (from < to && byteAt(from) <= 32) from++;
    while (from < to && byteAt(to - 1) <= 32) to--;
  }
  if (inline.always(isMissing(from, to))) return writeNull(out);
  const scan = <u32>load<u8>(step, L.STEP_SCAN);
  if (scan === L.SCAN_NUMBER) return writeNumber(out, from, to);
  const isWhole =
    decode === L.DECODE_DIGITS &&
    to - from <= 15 &&
    digitsEnd(from) >= to &&
    (byteAt(from) !== 48 || to - from === 1);
  if (isWhole || scan === L.SCAN_FLAG) return writeLiteral(out, from, to - from);
  if (decode === L.DECODE_NUMBER)
    return isDigit(byteAt(from)) && numberEnd(from) === to ? writeNumber(out, from, to) : 0;
  if (decode === L.DECODE_DECIMAL && isDecimal(from, to)) return writeNumber(out, from, to);
  if (scan === L.SCAN_QUOTED && holdsByte(from, to, BACKSLASH)) return 0;
  if (decode === L.DECODE_PERCENT && holdsByte(from, to, 37)) return 0;
  return writeText(out, from, to, decode === L.DECODE_PLUS);
}

function writeSpan(out: usize, bit: u32, from: usize, to: usize): usize {
  return role.has & bit ? writeText(out, from, to, false) : writeNull(out);
}

function writeValue(out: usize, output: usize, row: usize): usize {
  const has = role.has;
  switch (load<u32>(output, L.OUTPUT_KIND)) {
    case L.OUT_STEP:
      return writeStep(out, load<usize>(output, L.OUTPUT_STEP));
    case L.OUT_TIME:
      return has & L.HAS_TIME ? writeTime(out, instant()) : writeNull(out);
    case L.OUT_LEVEL: {
      const word = words + (max(role.level, 1) - 1) * 8;
      return writeSpan(out, L.HAS_LEVEL, word, word + byteAt(word + 7));
    }
    case L.OUT_CLIENT:
      return writeSpan(out, L.HAS_CLIENT, role.clientFrom, role.clientTo);
    case L.OUT_METHOD:
      return writeSpan(out, L.HAS_METHOD, role.methodFrom, role.methodTo);
    case L.OUT_PATH:
      return writeSpan(out, L.HAS_PATH, role.pathFrom, role.pathTo);
    case L.OUT_QUERY:
      return writeSpan(out, L.HAS_QUERY, role.pathTo + 1, role.queryTo);
    case L.OUT_PROTOCOL:
      return writeSpan(out, L.HAS_PROTOCOL, role.protocolFrom, role.protocolTo);
    case L.OUT_ROUTE:
      return has & L.HAS_PATH ? writeRoute(out, role.pathFrom, role.pathTo) : writeNull(out);
    case L.OUT_STATUS:
      return has & L.HAS_STATUS ? writeWhole(out, role.status) : writeNull(out);
    case L.OUT_BYTES:
      return has & L.HAS_BYTES ? writeWhole(out, u64(role.bytes)) : writeNull(out);
    case L.OUT_DURATION:
      return has & L.HAS_DURATION ? writeMillis(out, role.duration) : writeNull(out);
    case L.OUT_ERROR: {
      const word = words + (flagsOf() & L.FLAG_ERROR ? 56 : 48);
      return writeLiteral(out, word, byteAt(word + 7));
    }
    case L.OUT_LINE:
      return writeWhole(out, load<u32>(row, L.ROW_LINE));
    default:
      return writeNull(out);
  }
}

/** Writes the row that has just fitted a template. Returns where its output ends, or 0 if it is refused or there is no room. */
export function writeMatched(row: usize, out: usize, limit: usize): usize {
  const length = load<usize>(row, L.ROW_LENGTH);
  let output = load<usize>(matched, L.SHAPE_OUTPUTS);
  while (true) {
    const textLength = load<usize>(output, L.OUTPUT_TEXT_LENGTH);
    if (out + textLength + length * 2 + L.PADDING > limit) return 0;
    out = inline.always(copy(out, load<usize>(output, L.OUTPUT_TEXT), textLength));
    if (load<u32>(output, L.OUTPUT_KIND) === L.OUT_END) return out;
    out = writeValue(out, output, row);
    if (!out) return 0;
    output += L.OUTPUT_SIZE;
  }
}

function writeRow(row: usize, out: usize, limit: usize): usize {
  const at = load<usize>(row, L.ROW_AT);
  const length = load<usize>(row, L.ROW_LENGTH);
  closeEntry();
  clearScratch();
  return length && matchLine(at) === at + length ? writeMatched(row, out, limit) : 0;
}

/** Writes rows from `row` on, noting where each ends, and returns the first that it refuses. */
export function writeRows(row: usize, end: usize, out: usize, limit: usize): usize {
  for (; row < end; row += L.ROW_SIZE) {
    const next = writeRow(row, out, limit);
    if (!next) break;
    store<usize>(row, (out = next), L.ROW_RESULT);
  }
  outputEnd = out;
  return row;
}

/** The same for one value a row, noting its id in a dictionary. */
export function internRows(row: usize, end: usize, out: usize, limit: usize, dictionary: usize): usize {
  for (; row < end; row += L.ROW_SIZE) {
    const next = writeRow(row, out, limit);
    if (!next) break;
    store<u32>(row, next > out ? intern(dictionary, out, next) : 0, L.ROW_RESULT);
  }
  return row;
}
