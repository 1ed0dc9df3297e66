// The counters through which the main thread follows a worker that is unpacking a file, and how far they may go.
import { SluiceError } from '../../core/api/errors';

export const PROGRESS_READ = 0;
export const PROGRESS_WRITTEN = 1;

export const createProgress = (): BigInt64Array => new BigInt64Array(new SharedArrayBuffer(16));

/** Guards against decompression bombs. Logs compress 5 to 50 times; past this size, `MAX_RATIO` applies. */
const UNCHECKED_BYTES = 256 * 2 ** 20;
const MAX_RATIO = 500;

export const mostUnpacked = (packedBytes: number): number =>
  Math.max(UNCHECKED_BYTES, MAX_RATIO * packedBytes);

export const tooLarge = (name: string): SluiceError =>
  new SluiceError(
    'input',
    `${name} unpacks to over ${MAX_RATIO} times its size, so the rest of it was refused. If it is a real log, unpack it first.`,
  );
