import { fromRandomAccessReaderPromise, getFileNameLowLevel, RandomAccessReader } from 'yauzl';
import { decodeNames } from './member-names';
import { readRange } from './packed';
import type { Listing, Member, Range, ZipCoding } from './packed';

interface Entry {
  name: Buffer;
  /** Within the archive. */
  at: number;
  size: number;
  coding: ZipCoding;
}

class RangeReader extends RandomAccessReader {
  constructor(private readonly range: Range) {
    super();
  }

  override read(
    into: Buffer,
    offset: number,
    length: number,
    at: number,
    done: (error: Error | null, count?: number) => void,
  ): void {
    const count = readRange(this.range, at, length).copy(into, offset);
    queueMicrotask(() => done(null, count));
  }
}

const UNICODE_NAME = 0x7075;

async function fromDirectory(archive: Range): Promise<Entry[]> {
  // Names are only shown, never used as paths, so none is refused.
  const zip = await fromRandomAccessReaderPromise(new RangeReader(archive), archive.size, {
    autoClose: false,
    decodeStrings: false,
  });
  const entries: Entry[] = [];
  for await (const entry of zip.eachEntry()) {
    const { fileDataStart: at } = await zip.readLocalFileHeaderPromise(entry, { minimal: true });
    const { generalPurposeBitFlag: flags, fileNameRaw, extraFields } = entry;
    const hasUnicode = extraFields.some(({ id }) => id === UNICODE_NAME);
    entries.push({
      name: hasUnicode
        ? Buffer.from(getFileNameLowLevel(flags, fileNameRaw, extraFields, true))
        : fileNameRaw,
      at,
      size: entry.compressedSize,
      coding: {
        method: entry.compressionMethod,
        flags,
        checksum: entry.crc32,
        unpackedSize: entry.uncompressedSize,
      },
    });
  }
  return entries;
}

const MEMBER_SIGNATURE = Buffer.from('PK\x03\x04', 'latin1');

function nextMember(archive: Range, from: number): number {
  for (let at = from; at < archive.size; at += 65_536) {
    const found = readRange(archive, at, 65_536 + MEMBER_SIGNATURE.length).indexOf(MEMBER_SIGNATURE);
    if (found >= 0) return at + found;
  }
  return archive.size;
}

/** The directory is at the end, so a cut-off archive has none. Each member also has a header of its own. */
function fromHeaders(archive: Range): Entry[] {
  const entries: Entry[] = [];
  for (let next = 0; next + 30 <= archive.size;) {
    const header = readRange(archive, next, 30);
    const name = readRange(archive, next + 30, header.readUInt16LE(26));
    const at = next + 30 + header.readUInt16LE(26) + header.readUInt16LE(28);
    const stated = header.readUInt32LE(18);
    const isStated = stated > 0 && stated < 0xffffffff;
    next = nextMember(archive, at + (isStated ? stated : 0));
    const size = Math.max(0, Math.min(isStated ? stated : Infinity, next - at));
    const checksum = isStated && size === stated ? header.readUInt32LE(14) : null;
    const unpackedSize = isStated ? header.readUInt32LE(22) : null;
    entries.push({
      name,
      at,
      size,
      coding: {
        method: header.readUInt16LE(8),
        flags: header.readUInt16LE(6),
        checksum,
        unpackedSize,
      },
    });
  }
  return entries;
}

/** Stored, Deflate, Deflate64, bzip2, LZMA, zstd, xz and PPMd. */
const METHODS = [0, 8, 9, 12, 14, 93, 95, 98];

function refusalOf({ method, flags }: ZipCoding): string | undefined {
  if (flags & 1) return 'is encrypted; unpack it first';
  return METHODS.includes(method)
    ? undefined
    : `is packed by zip method ${method}, which Sluice cannot undo; unpack it first`;
}

export async function listZip(archive: Range): Promise<Listing> {
  const listed = await fromDirectory(archive).catch(() => null);
  const entries = listed ?? fromHeaders(archive);
  const names = decodeNames(entries.map(({ name }) => name));
  const members = entries.map(({ at, size, coding }, index): Member => ({
    name: names[index],
    descriptor: archive.descriptor,
    start: archive.start + at,
    size,
    coding,
    refusal: refusalOf(coding),
  }));
  return { members, damage: listed ? null : 'list' };
}
