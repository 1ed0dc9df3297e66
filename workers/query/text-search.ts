// Searches the text of rows. A search has a plain test, which defines it, and needles, without which no row can pass.
// The kernel looks for the needles in the file's bytes, so that few rows, or none, are decoded and tested.
import { escapeSignsFor } from '../../formats/escaped-text';
import { MAX_ROW_BYTES } from '../../store/shard';
import type { Kernel } from '../kernel/kernel';
import { READ_COST } from '../rows/shard-text';
import type { ShardText } from '../rows/shard-text';

/** Needles are not empty and have no line ends or capitals. They match ASCII letters in either case. */
export interface Needles {
  /** A row that passes holds a needle from each of these lists. */
  lists: string[][];
  /** Whether every row that does so passes. */
  areEnough: boolean;
}

/** How a row may pass although its bytes lack the needles of a search that has one list. */
export interface Disguises {
  /** A part of one of these may be escaped. The empty one finds only the escapes in `escaped`. */
  needles: string[];
  /** A bit for each UTF-16 unit or byte past ASCII whose escape may stand for a part of a needle. */
  escaped: Uint8Array;
  /** Bytes that may do so. */
  written: Buffer[];
}

export interface Search extends Needles {
  disguises?: Disguises;
  passes(text: string, source: ShardText, row: number): boolean;
}

/** Text is read this much at a time. It is then still in the processor's cache, and as a string is no large object. */
const RUN_BYTES = 120 * 1024;
/** Decoding one row alone costs about as much as decoding this many bytes more of a run. */
const DECODE_COST = 2048;
const SAMPLE_BYTES = 4096;
const ESCAPE = 27;

interface Placed {
  at: number;
  length: number;
}

function place(kernel: Kernel, data: string | Uint8Array | Uint32Array): Placed {
  const bytes =
    typeof data === 'string'
      ? Buffer.from(data)
      : new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  // Out of shared memory, a copy goes byte by byte unless both sides are aligned alike.
  const at = kernel.allocate(bytes.length + 8) + (bytes.byteOffset % 8);
  kernel.memory.set(bytes, at);
  return { at, length: bytes.length };
}

/** Some text in the kernel's memory: from the shard's offset `from` to `to`, at the address `at`. */
interface Run {
  at: number;
  from: number;
  to: number;
}

/** Moves the rows that pass to the front of their list, and counts them. */
function keepPassing(source: ShardText, { at, from, to }: Run, rows: Uint32Array, search: Search): number {
  const { call, memory } = source.data.kernel;
  const { offset, length } = source.shard.columns;
  const runEnd = at + to - from;
  const whole = rows.length * DECODE_COST > to - from ? memory.toString('latin1', at, runEnd) : null;
  let unusual = 0;
  let count = 0;
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    const start = at + offset[row] - from;
    const rowEnd = Math.min(start + length[row], runEnd);
    let end = memory[rowEnd - 1] === 10 ? rowEnd - 1 : rowEnd;
    if (end > start && memory[end - 1] === 13) end--;
    if (unusual < start) unusual = call.findUnusual(start, whole === null ? end : runEnd);
    let text: string;
    if (unusual < end) text = source.text(row, memory.subarray(start, rowEnd));
    else text = whole === null ? memory.toString('latin1', start, end) : whole.slice(start - at, end - at);
    if (search.passes(text, source, row)) rows[count++] = row;
    if (whole === null) unusual = 0;
  }
  return count;
}

/** Marks the rows of a list, at these addresses, in a run of text. */
type Marker = (list: number, end: number, run: Run) => void;

function markerOfDisguises(kernel: Kernel, { needles, escaped, written }: Disguises): Marker {
  const { call } = kernel;
  const placed = needles.map((needle) => place(kernel, needle));
  const signs = escapeSignsFor(needles.join('')).map((sign) => sign.charCodeAt(0));
  const wanted = place(kernel, escaped).at;
  const lookalikes = written.map((bytes) => ({ first: bytes[0], ...place(kernel, bytes) }));
  return (list, end, { at, from, to }) => {
    // The runtime rules a byte out several times as fast as the kernel can.
    const bytes = kernel.view(at, to - from);
    const present = signs.filter((sign) => bytes.includes(sign));
    for (const needle of placed) {
      call.seekEscaped(needle.at, needle.length, wanted);
      for (const sign of present) call.markEscaped(list, end, at, from, to, sign);
    }
    for (const each of lookalikes)
      if (bytes.includes(each.first)) call.markRows(list, end, at, from, to, each.at, each.length);
  };
}

function searchInKernel(source: ShardText, rows: Uint32Array, search: Search): Uint32Array {
  const { shard } = source;
  const { kernel } = source.data;
  const { call } = kernel;
  const { offset, length } = shard.columns;
  kernel.reset();
  const marks = kernel.allocate(shard.rows);
  kernel.memory.fill(0, marks, marks + shard.rows);
  call.beginSearch(place(kernel, offset).at, place(kernel, length).at, marks);
  const lists = search.lists.map((needles) => needles.map((needle) => place(kernel, needle)));
  // Colour codes and NULs are taken out of a line. NULs are also the sign of UTF-16, which no shard notes.
  const hiders = shard.noisy ? [0, ESCAPE] : [0];
  const markDisguised = search.disguises && markerOfDisguises(kernel, search.disguises);
  const suspects = kernel.allocate(rows.byteLength + 4);
  const first = place(kernel, rows).at;
  const last = first + rows.byteLength;
  const at = kernel.allocate(Math.max(RUN_BYTES, Math.min(shard.size, MAX_ROW_BYTES)));
  const words = new Uint32Array(kernel.memory.buffer);

  // The rows that are kept gather at the front of the list.
  let kept = first;
  for (let list = first, next; list < last; list = next) {
    next = call.runEnd(list, last, READ_COST, RUN_BYTES);
    const lastRow = words[next / 4 - 1];
    const from = offset[words[list / 4]];
    const to = offset[lastRow] + source.lengthOf(lastRow);
    const bytes = kernel.view(at, to - from);
    source.read(from, bytes);
    if (list === first) call.sampleText(at, at + Math.min(to - from, SAMPLE_BYTES));
    const mayHide = hiders.some((hider) => bytes.includes(hider));
    const run = { at, from, to };
    if (!mayHide) markDisguised?.(list, next, run);
    if (!mayHide && markDisguised && search.areEnough) {
      // These alone need the plain test. Those that pass it stay marked, as if they held a needle.
      const found = words.subarray(suspects / 4, call.takeMarked(list, next, suspects) / 4);
      const count = keepPassing(source, run, found, search);
      for (let i = 0; i < count; i++) kernel.memory[marks + found[i]] = 1;
    }
    let end = next;
    for (const needles of mayHide ? [] : lists) {
      for (const needle of needles) call.markRows(list, end, at, from, to, needle.at, needle.length);
      end = call.takeMarked(list, end, list);
    }
    if (end > list && (mayHide || !search.areEnough))
      end = list + keepPassing(source, run, words.subarray(list / 4, end / 4), search) * 4;
    words.copyWithin(kept / 4, list / 4, end / 4);
    kept += end - list;
  }
  return words.slice(first / 4, kept / 4);
}

/** The rows, of those given, that pass a search. */
export function searchRows(source: ShardText, rows: Uint32Array, search: Search): Uint32Array {
  if (source.data.useKernel) return searchInKernel(source, rows, search);
  source.expect(rows);
  return rows.filter((row) => search.passes(source.text(row), source, row));
}
