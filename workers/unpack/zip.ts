import { readSync } from 'node:fs';
import { fromFdPromise } from 'yauzl';

/** An open file whose text must be decompressed or converted to UTF-8. */
export interface Packed {
  descriptor: number;
  size: number;
}

export interface ZipMember {
  name: string;
  /** Where its data lies in the archive. */
  start: number;
  size: number;
  /** The number that the zip format gives its compression. */
  method: number;
  encrypted: boolean;
  /** Null where the archive is damaged and does not say. */
  checksum: number | null;
}

async function fromDirectory({ descriptor }: Packed): Promise<ZipMember[]> {
  // Names are only shown, never used as paths, so none is refused.
  const zip = await fromFdPromise(descriptor, { autoClose: false, decodeStrings: false });
  const members: ZipMember[] = [];
  for await (const entry of zip.eachEntry()) {
    const { fileDataStart: start } = await zip.readLocalFileHeaderPromise(entry, { minimal: true });
    const { compressedSize: size, compressionMethod: method, crc32: checksum } = entry;
    members.push({
      name: String(entry.fileName),
      start,
      size,
      method,
      encrypted: entry.isEncrypted(),
      checksum,
    });
  }
  return members;
}

const MEMBER_SIGNATURE = Buffer.from('PK\x03\x04', 'latin1');

function read({ descriptor }: Packed, at: number, length: number): Buffer {
  const bytes = Buffer.alloc(length);
  return bytes.subarray(0, readSync(descriptor, bytes, 0, length, at));
}

function nextMember(packed: Packed, from: number): number {
  for (let at = from; at < packed.size; at += 65_536) {
    const found = read(packed, at, 65_536 + MEMBER_SIGNATURE.length).indexOf(MEMBER_SIGNATURE);
    if (found >= 0) return at + found;
  }
  return packed.size;
}

/** The directory is at the end, so a cut-off archive has none. Each member also has a header of its own. */
function fromHeaders(packed: Packed): ZipMember[] {
  const members: ZipMember[] = [];
  for (let at = 0; at + 30 <= packed.size;) {
    const header = read(packed, at, 30);
    const name = read(packed, at + 30, header.readUInt16LE(26)).toString();
    const start = at + 30 + header.readUInt16LE(26) + header.readUInt16LE(28);
    const stated = header.readUInt32LE(18);
    const isStated = stated > 0 && stated < 0xffffffff;
    at = nextMember(packed, start + (isStated ? stated : 0));
    const size = Math.max(0, Math.min(isStated ? stated : Infinity, at - start));
    members.push({
      name,
      start,
      size,
      method: header.readUInt16LE(8),
      encrypted: (header[6] & 1) === 1,
      checksum: null,
    });
  }
  return members;
}

/** The files of a zip archive, without folders and what macOS adds. */
export async function listMembers(packed: Packed): Promise<{ members: ZipMember[]; damaged: boolean }> {
  const listed = await fromDirectory(packed).catch(() => null);
  const members = (listed ?? fromHeaders(packed)).filter(
    ({ name }) => !/\/$|^__MACOSX\/|(?:^|\/)\.DS_Store$/.test(name),
  );
  return { members, damaged: listed === null };
}
