// A place in JSON that arrives in chunks. Methods that may need more bytes are generators, which yield to wait.

export type Waiting<Result> = Generator<void, Result, void>;

export const [LF, QUOTE, COMMA, COLON, OPEN_LIST, CLOSE_LIST, OPEN, CLOSE] = [
  10, 34, 44, 58, 91, 93, 123, 125,
];
const BACKSLASH = 92;
/** After damage each line is tried as a document, so this also bounds how often a byte is scanned. */
const DEEPEST = 64;

/** What the grammar allows next, or what is under way. */
const [VALUE, KEY, AFTER_KEY, AFTER_VALUE, IN_KEY, IN_STRING, IN_WORD] = [0, 1, 2, 3, 4, 5, 6];

const ENDS_WORD = new Uint8Array(256).fill(1, 0, 33);
for (const code of [QUOTE, COMMA, COLON, OPEN_LIST, CLOSE_LIST, OPEN, CLOSE]) ENDS_WORD[code] = 1;

/** Finds where one value ends, and checks its grammar. Any bare word passes for a number. */
class ValueScan {
  private state = VALUE;
  private readonly closers: number[] = [];

  constructor(public at: number) {}

  /** `at` counts from `base` bytes before the start of `bytes`. */
  run(bytes: Buffer, base: number, end: number): 'whole' | 'damaged' | 'more' {
    const { closers } = this;
    let { state } = this;
    let at = this.at - base;
    while (at < end && (state !== AFTER_VALUE || closers.length > 0)) {
      let code = bytes[at++];
      if (state === IN_KEY || state === IN_STRING) {
        while (code !== QUOTE && code !== BACKSLASH && code !== LF && at < end) code = bytes[at++];
        if (code === QUOTE) state = state === IN_KEY ? AFTER_KEY : AFTER_VALUE;
        else if (code === LF) return 'damaged';
        else if (code !== BACKSLASH) continue;
        else if (at === end) {
          at--;
          break;
        } else if (bytes[at++] === LF) return 'damaged';
      } else if (state === IN_WORD) {
        if (ENDS_WORD[code]) [state, at] = [AFTER_VALUE, at - 1];
      } else if (code <= 32) continue;
      else if (state === AFTER_KEY) {
        if (code !== COLON) return 'damaged';
        state = VALUE;
      } else if (code === CLOSE || code === CLOSE_LIST) {
        if (closers.pop() !== code || (state === VALUE && code === CLOSE)) return 'damaged';
        state = AFTER_VALUE;
      } else if (state === AFTER_VALUE) {
        if (code !== COMMA) return 'damaged';
        state = closers[closers.length - 1] === CLOSE ? KEY : VALUE;
      } else if (code === QUOTE) state = state === KEY ? IN_KEY : IN_STRING;
      else if (state === KEY || code === COMMA || code === COLON) return 'damaged';
      else if (code === OPEN || code === OPEN_LIST) {
        if (closers.push(code === OPEN ? CLOSE : CLOSE_LIST) > DEEPEST) return 'damaged';
        state = code === OPEN ? KEY : VALUE;
      } else state = IN_WORD;
    }
    [this.state, this.at] = [state, at + base];
    return state === AFTER_VALUE && closers.length === 0 ? 'whole' : 'more';
  }
}

export class JsonCursor {
  /** Positions count from the start of the text. */
  at = 0;
  size = 0;
  /** What lies before this has been passed on, and may be forgotten. */
  done = 0;
  ended = false;
  /** Why the last `value` was null. `paused` is for a caller that would not wait. */
  failure: 'damaged' | 'cut' | 'large' | 'paused' = 'damaged';
  private bytes = Buffer.alloc(0);
  private base = 0;

  append(chunk: Buffer): void {
    if (this.size - this.base + chunk.length > this.bytes.length) {
      const kept = this.bytes.subarray(this.done - this.base, this.size - this.base);
      const wanted = 2 * (kept.length + chunk.length);
      if (wanted > this.bytes.length) this.bytes = Buffer.allocUnsafe(wanted);
      kept.copy(this.bytes);
      this.base = this.done;
    }
    this.size += chunk.copy(this.bytes, this.size - this.base);
  }

  text(from: number, to: number): string {
    return this.bytes.toString('latin1', from - this.base, Math.min(to, this.size) - this.base);
  }

  /** The byte at the cursor; -1 at the end. */
  *byte(): Waiting<number> {
    while (this.at >= this.size) {
      if (this.ended) return -1;
      yield;
    }
    return this.bytes[this.at - this.base];
  }

  /** Skips white space, and gives the byte after it. */
  *peek(): Waiting<number> {
    for (;;) {
      while (this.at < this.size && this.bytes[this.at - this.base] <= 32) this.at++;
      const code = yield* this.byte();
      if (code < 0 || code > 32) return code;
    }
  }

  /** Takes the value at the cursor, or stays and gives null. With `hurried`, it does not wait after a whole line. */
  *value(limit: number, hurried = false): Waiting<string | null> {
    const from = this.at;
    for (const scan = new ValueScan(from); ; yield) {
      const end = Math.min(this.size, from + limit) - this.base;
      const outcome = scan.run(this.bytes, this.base, end);
      if (outcome === 'whole') return this.text(from, (this.at = scan.at));
      if (outcome === 'damaged') this.failure = outcome;
      else if (this.size >= from + limit) this.failure = 'large';
      else if (this.ended) this.failure = 'cut';
      else if (hurried && this.bytes[end - 1] === LF) this.failure = 'paused';
      else continue;
      return null;
    }
  }
}
