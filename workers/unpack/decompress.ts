import zlib from 'node:zlib';
import { buf } from 'crc-32';
import { inflate } from './inflate';
import type { Read } from './inflate';
import { readRange } from './packed';
import type { Damage, Packed, Sink, ZipCoding } from './packed';
import { extract } from './seven-zip';
import type { Extraction } from './seven-zip';

const COPY_CHUNK = 256 * 1024;
const ZIP_STORED = 0;
const ZIP_DEFLATE = 8;

/** Node 18 has none of its own. */
const crc32 = (chunk: Buffer, sum: number): number => zlib.crc32?.(chunk, sum) ?? buf(chunk, sum) >>> 0;

function copy(size: number, read: Read, sink: Sink): Damage | null {
  let at = 0;
  for (let chunk; (chunk = read(at, COPY_CHUNK)).length > 0; at += chunk.length) sink(chunk);
  return at < size ? 'cut' : null;
}

async function bySevenZip(
  type: Extraction['type'],
  size: number,
  read: Read,
  sink: Sink,
): Promise<Damage | null> {
  const { damages } = await extract({ type, size, read, write: (_, chunk) => sink(chunk) });
  return [...damages.values()][0] ?? null;
}

/** Little-endian numbers, each with its number of bytes. */
function record(signature: string, ...fields: [bytes: number, value: number][]): Buffer {
  const numbers = fields.map(([bytes, value]) =>
    Buffer.from(BigUint64Array.of(BigInt(value)).buffer, 0, bytes),
  );
  return Buffer.concat([Buffer.from(signature, 'latin1'), ...numbers]);
}

/** 7-Zip undoes Deflate64 and the rarer methods only in a zip archive, so the member is given one of its own. */
function aloneInZip(coding: ZipCoding, size: number, read: Read): Pick<Extraction, 'size' | 'read'> {
  const IN_EXTRA = 0xffffffff;
  const DESCRIPTOR_FLAG = 8;
  const shared = record(
    '',
    [2, 45],
    [2, coding.flags & ~DESCRIPTOR_FLAG],
    [2, coding.method],
    [4, 0],
    [4, coding.checksum ?? 0],
    [4, IN_EXTRA],
    [4, IN_EXTRA],
    [2, 1],
    [2, 20],
  );
  const nameAndSizes = record('a', [2, 1], [2, 16], [8, coding.unpackedSize ?? 2 ** 50], [8, size]);
  const before = Buffer.concat([record('PK\x03\x04'), shared, nameAndSizes]);
  const directory = Buffer.concat([record('PK\x01\x02', [2, 45]), shared, Buffer.alloc(14), nameAndSizes]);
  const end = before.length + size;
  const after = Buffer.concat([
    directory,
    record('PK\x06\x06', [8, 44], [2, 45], [2, 45], [8, 0], [8, 1], [8, 1], [8, directory.length], [8, end]),
    record('PK\x06\x07', [4, 0], [8, end + directory.length], [4, 1]),
    record('PK\x05\x06', [4, 0], [2, 1], [2, 1], [4, directory.length], [4, IN_EXTRA], [2, 0]),
  ]);
  return {
    size: end + after.length,
    read: (at, length) =>
      at < before.length
        ? before.subarray(at, at + length)
        : at < end
          ? read(at - before.length, length)
          : after.subarray(at - end, at - end + length),
  };
}

async function unzip(coding: ZipCoding, size: number, read: Read, sink: Sink): Promise<Damage | null> {
  let checksum = 0;
  const summing: Sink = (chunk) => {
    checksum = crc32(chunk, checksum);
    sink(chunk);
  };
  let damage: Damage | null;
  if (coding.method === ZIP_STORED) damage = copy(coding.unpackedSize ?? size, read, summing);
  else if (coding.method === ZIP_DEFLATE) damage = await inflate('raw', read, summing);
  else {
    const zip = aloneInZip(coding, size, read);
    damage = await bySevenZip('zip', zip.size, zip.read, summing);
    // These decoders run on a little past the end of their input.
    if (damage === 'cut') damage = 'corrupt';
  }
  if (damage === 'window' || coding.checksum === null) return damage;
  // The archive holds all of the member, so one that ends early is corrupt.
  return checksum === coding.checksum ? null : 'corrupt';
}

/** Gives the sink all that it can, and then says what was wrong. `onRead` hears how far the input has been read. */
export async function decompress(
  packed: Packed,
  sink: Sink,
  onRead?: (bytes: number) => void,
): Promise<Damage | null> {
  const { coding, size } = packed;
  const read: Read = (at, length) => {
    const bytes = readRange(packed, at, length);
    onRead?.(at + bytes.length);
    return bytes;
  };
  if (coding === null) return copy(size, read, sink);
  if (coding === 'gzip') return inflate('gzip', read, sink);
  return typeof coding === 'string' ? bySevenZip(coding, size, read, sink) : unzip(coding, size, read, sink);
}
