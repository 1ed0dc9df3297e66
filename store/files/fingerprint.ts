const SAMPLE = 256;

/** A hash of both ends of a stretch of text. A log's lines carry times, so rewriting it changes these. */
export function fingerprintOf(size: number, bytesAt: (at: number, length: number) => Uint8Array): number {
  const length = Math.min(size, SAMPLE);
  let hash = 0;
  for (const at of [0, size - length]) {
    for (const byte of bytesAt(at, length)) hash = Math.imul(hash ^ byte, 0x01000193);
  }
  return hash;
}
