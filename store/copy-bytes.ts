/** `set` copies into and out of shared memory a word at a time; `fill` uses memcpy. */
export function copyBytes(from: ArrayBufferView, to: ArrayBufferView): void {
  const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Buffer =>
    Buffer.from(buffer, byteOffset, byteLength);
  if (from.byteLength > 0) bytesOf(to).fill(bytesOf(from));
}
