import { createGunzip, createInflateRaw } from 'node:zlib';
import type { Damage, Sink } from './packed';

export type Read = (at: number, length: number) => Buffer;

const INPUT_CHUNK = 32 * 1024;
/** What zlib says of bytes that are no gzip header, where another member could have begun. */
const NOT_A_HEADER = /incorrect header check|unknown compression method/;

/** Feeds zlib in chunks, and byte by byte from `bytewiseFrom` on. Gives how many bytes it took without complaint. */
async function feed(
  create: typeof createGunzip,
  read: Read,
  sink: Sink,
  bytewiseFrom: number,
): Promise<{ fed: number; failure?: NodeJS.ErrnoException }> {
  const stream = create({ chunkSize: 512 * 1024 });
  const output: Buffer[] = [];
  let failure: Error | undefined;
  let wake = (): void => {};
  stream.on('data', (chunk: Buffer) => output.push(chunk));
  stream.on('error', (error) => (failure = error)).on('close', () => wake());
  const settled = (start: (done: () => void) => void): Promise<void> =>
    new Promise((resolve) => (stream.closed ? resolve() : start((wake = resolve))));
  try {
    for (let fed = 0; ;) {
      const piece = read(fed, fed < bytewiseFrom ? INPUT_CHUNK : 1);
      await settled((done) => (piece.length > 0 ? stream.write(piece, done) : stream.end()));
      output.splice(0).forEach((chunk) => sink(chunk));
      if (failure) return { fed, failure };
      fed += piece.length;
      if (piece.length === 0 || stream.bytesWritten < fed) return { fed: stream.bytesWritten };
    }
  } finally {
    stream.destroy();
  }
}

function holdsOnlyZeros(read: Read, from: number): boolean {
  for (let at = from, bytes; (bytes = read(at, INPUT_CHUNK)).length > 0; at += bytes.length)
    if (bytes.some(Boolean)) return false;
  return true;
}

export async function inflate(wrapping: 'gzip' | 'raw', read: Read, sink: Sink): Promise<Damage | null> {
  const create = wrapping === 'gzip' ? createGunzip : createInflateRaw;
  let emitted = 0;
  const counting: Sink = (chunk) => {
    emitted += chunk.length;
    sink(chunk);
  };
  const { fed, failure } = await feed(create, read, counting, Infinity);
  // Node takes a NUL behind a member for padding, and stops without a word whatever follows it.
  if (!failure) return wrapping === 'raw' || holdsOnlyZeros(read, fed) ? null : 'trailing';
  if (failure.code === 'Z_BUF_ERROR') return 'cut';
  if (failure.code !== 'Z_DATA_ERROR') throw failure;
  // zlib drops what it inflated in the call that met the damage, so that stretch is fed again a byte at a time.
  const missed: Sink = (chunk) => {
    if (emitted < chunk.length) sink(chunk.subarray(Math.max(emitted, 0)));
    emitted -= chunk.length;
  };
  await feed(create, read, missed, fed);
  return NOT_A_HEADER.test(failure.message) ? 'trailing' : 'corrupt';
}
