import { readSync } from 'node:fs';

/** A stretch of an open file. */
export interface Range {
  descriptor: number;
  start: number;
  size: number;
}

/** How a zip archive says that a member is packed. */
export interface ZipCoding {
  method: number;
  flags: number;
  /** Null where the archive is damaged and does not say. */
  checksum: number | null;
  unpackedSize: number | null;
}

/** Bytes with one layer of compression on them, or none. */
export interface Packed extends Range {
  coding: 'gzip' | 'bzip2' | 'zstd' | 'xz' | ZipCoding | null;
}

/** A file in an archive. */
export interface Member extends Packed {
  name: string;
  modified?: number;
  /** Why it cannot be read, to follow its name. */
  refusal?: string;
  damage?: Damage;
}

/**
 * `cut`: the data ends early. `corrupt`: it makes no sense, or fails its checksum. `trailing`: it is whole, and something
 * else follows. `window`: it needs more memory than the decoder has. `list`: an archive's list of files is not whole.
 * `sealed`: that list cannot be read at all.
 */
export type Damage = 'cut' | 'corrupt' | 'trailing' | 'window' | 'list' | 'encrypted' | 'sealed';

export interface Listing {
  members: Member[];
  damage: Damage | null;
}

/** The chunk is good only during the call. Throwing stops the decoder. */
export type Sink = (chunk: Buffer) => void;

/** Gives fewer bytes where the range or the file ends. */
export function readRange({ descriptor, start, size }: Range, at: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafe(Math.max(0, Math.min(length, size - at)));
  return bytes.subarray(0, readSync(descriptor, bytes, 0, bytes.length, start + at));
}
