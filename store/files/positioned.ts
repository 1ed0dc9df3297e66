import { readSync, writeSync } from 'node:fs';

/** False if the file ends first. */
export function readFully(descriptor: number, into: ArrayBufferView, at: number): boolean {
  const bytes = new Uint8Array(into.buffer, into.byteOffset, into.byteLength);
  for (let done = 0, count; done < bytes.length; done += count) {
    count = readSync(descriptor, bytes, done, Math.min(bytes.length - done, 2 ** 30), at + done);
    if (count === 0) return false;
  }
  return true;
}

export function writeFully(descriptor: number, bytes: Uint8Array, at: number): void {
  for (let done = 0; done < bytes.length;)
    done += writeSync(descriptor, bytes, done, bytes.length - done, at + done);
}
