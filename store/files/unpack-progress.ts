// The counters through which the main thread follows a worker that is unpacking a file.
export const PROGRESS_READ = 0;
export const PROGRESS_WRITTEN = 1;
/** 1 once the encoding is known for certain. */
export const PROGRESS_CERTAIN = 2;

export const createProgress = (): BigInt64Array => new BigInt64Array(new SharedArrayBuffer(24));
