import type { Transform } from 'node:stream';
import { createGunzip, createInflateRaw } from 'node:zlib';

/** Bytes that can be read again from their start. */
export type Bytes = () => AsyncIterable<Buffer>;

const INPUT_CHUNK = 32 * 1024;

/** Feeds a zlib stream in chunks, and byte by byte from `bytewiseFrom` on. `progress` counts the bytes accepted. */
async function* feed(
  stream: Transform,
  input: Bytes,
  bytewiseFrom: number,
  progress: { fed: number },
): AsyncGenerator<Buffer> {
  const output: Buffer[] = [];
  let failure: Error | undefined;
  let wake = (): void => {};
  stream.on('data', (chunk: Buffer) => output.push(chunk));
  stream.on('error', (error) => (failure = error)).on('close', () => wake());
  const settled = (start: (done: () => void) => void): Promise<void> =>
    new Promise((resolve) => (stream.closed ? resolve() : start((wake = resolve))));
  try {
    progress.fed = 0;
    for await (const chunk of input()) {
      for (let at = 0; at < chunk.length && !stream.closed;) {
        const piece = chunk.subarray(at, (at += progress.fed < bytewiseFrom ? INPUT_CHUNK : 1));
        await settled((done) => stream.write(piece, done));
        yield* output.splice(0);
        if (failure) throw failure;
        progress.fed += piece.length;
      }
    }
    await settled(() => stream.end());
    yield* output.splice(0);
    if (failure) throw failure;
  } finally {
    stream.destroy();
  }
}

/** zlib drops what it inflated in the call that met the damage, so that stretch is fed again a byte at a time. */
async function* inflate(create: typeof createGunzip, input: Bytes): AsyncGenerator<Buffer> {
  const stream = (): Transform => create({ chunkSize: 512 * 1024 });
  const progress = { fed: 0 };
  let emitted = 0;
  try {
    for await (const chunk of feed(stream(), input, Infinity, progress)) {
      emitted += chunk.length;
      yield chunk;
    }
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'Z_DATA_ERROR') throw error;
    for await (const chunk of feed(stream(), input, progress.fed, progress)) {
      if (emitted < chunk.length) yield chunk.subarray(Math.max(emitted, 0));
      emitted -= chunk.length;
    }
    throw error;
  }
}

/** For decoders that call back with their output before `push` returns. */
async function* pushed(
  input: Bytes,
  output: Uint8Array[],
  push: (chunk: Buffer | null) => void,
): AsyncGenerator<Buffer> {
  const drain = (): Buffer[] =>
    output.splice(0).map((part) => Buffer.from(part.buffer, part.byteOffset, part.length));
  try {
    for await (const chunk of input()) {
      // Small pushes bound the output held at once, whatever the ratio.
      for (let at = 0; at < chunk.length; at += 4096) {
        push(chunk.subarray(at, at + 4096));
        yield* drain();
      }
    }
    push(null);
  } finally {
    yield* drain();
  }
}

async function* zstd(input: Bytes): AsyncGenerator<Buffer> {
  const { Decompress } = await import('fzstd');
  const output: Uint8Array[] = [];
  const decoder = new Decompress((chunk) => output.push(chunk));
  yield* pushed(input, output, (chunk) => decoder.push(chunk ?? new Uint8Array(0), chunk === null));
}

async function* bzip2(input: Bytes): AsyncGenerator<Buffer> {
  const { default: createDecoder } = await import('unbzip2-stream');
  const output: Uint8Array[] = [];
  let failure: Error | undefined;
  const decoder = createDecoder();
  decoder.on('data', (chunk: Buffer) => output.push(chunk)).on('error', (error: Error) => (failure = error));
  yield* pushed(input, output, (chunk) => {
    if (chunk) decoder.write(chunk);
    else decoder.end();
    if (failure) throw new Error('its data is cut short or corrupt');
  });
}

/** Each gives all that it can, and then throws if the data is damaged. */
export const DECOMPRESSORS = {
  gzip: (input: Bytes) => inflate(createGunzip, input),
  deflate: (input: Bytes) => inflate(createInflateRaw, input),
  bzip2,
  zstd,
};
