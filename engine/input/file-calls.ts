// How the main thread finds and opens files.
//
// A call through Node's thread pool never holds the thread, but costs several times as much as a direct one, and a
// small file takes five. So a log of many files makes them directly, where it knows the disk to be a local one.
import { open, openSync, read, readSync, statfsSync, statSync } from 'node:fs';
import type { BigIntStats } from 'node:fs';
import { stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { promisify } from 'node:util';
import { onDisk } from '../../store/files/file-names';

/** Gives fewer bytes where the file ends. They lie in `into`, or else in a new buffer. */
export type ReadAt = (position: number, length: number, into?: Buffer) => Promise<Buffer>;

export interface FileCalls {
  stat(path: string): Promise<BigIntStats>;
  open(path: string): Promise<number>;
  reader(descriptor: number): ReadAt;
}

/** Linux's numbers for NFS, SMB, CIFS, SMB2, FUSE, 9P and Ceph, on which a call can stall and a mapping can fault. */
const NETWORK_FILE_SYSTEMS = [0x6969, 0x517b, 0xff534d42, 0xfe534d42, 0x65735546, 0x01021997, 0xc36400];
const MANY_FILES = 32;
/** Direct calls hold the thread for about this long at a time. */
const TURN_MILLIS = 4;

export function isLocal(path: string): boolean {
  try {
    return !NETWORK_FILE_SYSTEMS.includes(statfsSync(onDisk(path)).type);
  } catch {
    return false;
  }
}

const [openFile, readFile] = [promisify(open), promisify(read)];

export async function readAt(
  descriptor: number,
  position: number,
  length: number,
  into: Buffer = Buffer.allocUnsafe(length),
): Promise<Buffer> {
  return into.subarray(0, (await readFile(descriptor, into, 0, length, position)).bytesRead);
}

export const POOLED_CALLS: FileCalls = {
  stat: (path) => stat(onDisk(path), { bigint: true }),
  open: (path) => openFile(onDisk(path), 'r'),
  reader: (descriptor) => (position, length, into) => readAt(descriptor, position, length, into),
};

const DIRECT_CALLS: FileCalls = {
  stat: async (path) => statSync(onDisk(path), { bigint: true }),
  open: async (path) => openSync(onDisk(path), 'r'),
  reader:
    (descriptor) =>
    async (position, length, into = Buffer.allocUnsafe(length)) =>
      into.subarray(0, readSync(descriptor, into, 0, length, position)),
};

/** Chooses the calls for one file after another. */
export class CallChooser {
  private files = 0;
  private folder = { path: '', isLocal: false };
  private turnBegan = 0;

  async callsFor(path: string): Promise<FileCalls> {
    // Other systems do not tell which disks are on the network.
    if (++this.files <= MANY_FILES || process.platform !== 'linux') return POOLED_CALLS;
    const folder = dirname(path);
    if (folder !== this.folder.path) this.folder = { path: folder, isLocal: isLocal(folder) };
    if (!this.folder.isLocal) return POOLED_CALLS;
    if (performance.now() - this.turnBegan > TURN_MILLIS) {
      await nextTurn();
      this.turnBegan = performance.now();
    }
    return DIRECT_CALLS;
  }
}
