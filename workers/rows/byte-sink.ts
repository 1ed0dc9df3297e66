/** Gathers bytes in a buffer that is lent to it, and moves to a larger one of its own if they do not fit. */
export class ByteSink {
  length = 0;

  constructor(public buffer: Uint8Array) {}

  add(bytes: Uint8Array): void {
    const end = this.length + bytes.length;
    if (end > this.buffer.length) {
      const larger = new Uint8Array(Math.max(end, this.buffer.length * 2));
      larger.set(this.buffer.subarray(0, this.length));
      this.buffer = larger;
    }
    this.buffer.set(bytes, this.length);
    this.length = end;
  }
}
