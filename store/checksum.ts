import { createCipheriv } from 'node:crypto';

const ZEROS = new Uint8Array(16);

/** GMAC with a known key: a guard against damage, not forgery, that every Node has and that runs at the speed of memory. */
export function checksumOf({ buffer, byteOffset, byteLength }: ArrayBufferView): number {
  const cipher = createCipheriv('aes-128-gcm', ZEROS, ZEROS.subarray(0, 12));
  cipher.setAAD(new Uint8Array(buffer, byteOffset, byteLength)).final();
  return cipher.getAuthTag().readUIntLE(0, 6);
}
