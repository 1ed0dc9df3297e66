// Flattens one JSON object. JSON.parse would round 64-bit numbers, reject the escapes that servers really
// write, and not say where each value stands, which a template needs.
import type { Pair } from './pairs';

/** A pair, and where its value stands in the text, without its quotes. */
export interface JsonPair extends Pair {
  from: number;
  to: number;
}

export interface JsonObject {
  pairs: JsonPair[];
  /** Where each member of the outermost object begins and ends. */
  parts: [from: number, to: number][];
  repaired: boolean;
}

/** An object nested deeper than this is kept as its text. */
const MAX_DEPTH = 8;
/** A line nested deeper than this is unparsed. */
const DEEPEST = 1000;

const [QUOTE, COMMA, COLON, BACKSLASH] = [34, 44, 58, 92];
const [OPEN_LIST, CLOSE_LIST, OPEN, CLOSE] = [91, 93, 123, 125];

// eslint-disable-next-line no-control-regex
const CONTROL = /[\x00-\x1f]/;
// eslint-disable-next-line no-control-regex
const ESCAPE_OR_CONTROL = /[\\\x00-\x1f]/;
const NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/;
const ESCAPE = /(?:\\x[\da-fA-F]{2}){1,4096}|\\u[\da-fA-F]{4}|\\[^]/g;
const SOUND_ESCAPE = /^\\(?:["\\/bfnrt]|u....)$/;
export const HEADERS = /headers\./i;

const endsValue = (code: number): boolean => code === COMMA || code === CLOSE || code === CLOSE_LIST;

class Scanner implements JsonObject {
  readonly pairs: JsonPair[] = [];
  readonly parts: JsonObject['parts'] = [];
  repaired = false;
  at = 0;
  private readonly simple: boolean;

  constructor(private readonly text: string) {
    this.simple = !ESCAPE_OR_CONTROL.test(text);
  }

  /** Skips white space, and gives the character after it. */
  peek(): number {
    let code = this.text.charCodeAt(this.at);
    while (code <= 32) code = this.text.charCodeAt(++this.at);
    return code;
  }

  object(prefix: string, depth: number): boolean {
    this.at++;
    for (let first = true; ; first = false) {
      const code = this.peek();
      if (code === CLOSE) {
        if (!first) this.repaired = true;
        break;
      }
      const from = this.at;
      const name = code === QUOTE ? this.string() : null;
      if (name === null || this.peek() !== COLON) return false;
      this.at++;
      if (!this.value(prefix + name, depth)) return false;
      if (depth === 1) this.parts.push([from, this.at]);
      const next = this.peek();
      if (next === CLOSE) break;
      if (next !== COMMA) return false;
      this.at++;
    }
    this.at++;
    return true;
  }

  private value(key: string, depth: number): boolean {
    const code = this.peek();
    const from = this.at;
    if (code === QUOTE) return this.stringValue(key);
    if (code === OPEN && depth < MAX_DEPTH) return this.object(`${key}.`, depth + 1);
    if (code === OPEN_LIST && HEADERS.test(key) && this.header(key)) return true;
    if (code === OPEN || code === OPEN_LIST) {
      if (!this.skipNested(DEEPEST - depth)) return false;
      const text = this.text.slice(from, this.at);
      this.pairs.push({ key, text, kind: text === '[]' ? 'null' : 'nested', from, to: this.at });
      return true;
    }
    for (let next = code; next > 32 && next !== QUOTE && !endsValue(next);)
      next = this.text.charCodeAt(++this.at);
    const text = this.text.slice(from, this.at);
    let kind: Pair['kind'] = 'text';
    if (NUMBER.test(text)) kind = 'number';
    else if (text === 'true' || text === 'false') kind = 'flag';
    else if (text === 'null') kind = 'null';
    // nginx leaves `-` or nothing for a missing number, and Python writes NaN.
    else this.repaired = true;
    this.pairs.push({ key, text, kind, from, to: this.at });
    return true;
  }

  private stringValue(key: string): boolean {
    const from = this.at + 1;
    const text = this.string();
    if (text !== null) this.pairs.push({ key, text, kind: 'text', from, to: this.at - 1 });
    return text !== null;
  }

  /** Go writes each HTTP header as a list. One of a single text is that text. */
  private header(key: string): boolean {
    const start = this.at++;
    if (this.peek() === QUOTE && this.stringValue(key)) {
      if (this.peek() === CLOSE_LIST) {
        this.at++;
        return true;
      }
      this.pairs.pop();
    }
    this.at = start;
    return false;
  }

  private skipNested(deepest: number): boolean {
    for (let depth = 0; this.at < this.text.length && depth <= deepest;) {
      const code = this.text.charCodeAt(this.at);
      if (code === QUOTE) {
        if (this.string() === null) return false;
        continue;
      }
      this.at++;
      if (code === OPEN || code === OPEN_LIST) depth++;
      else if ((code === CLOSE || code === CLOSE_LIST) && --depth === 0) return true;
    }
    return false;
  }

  private string(): string | null {
    const from = this.at + 1;
    for (let end = from - 1; (end = this.text.indexOf('"', end + 1)) >= 0;) {
      let before = end;
      while (this.text.charCodeAt(before - 1) === BACKSLASH) before--;
      if ((end - before) % 2 === 1) continue;
      this.at = end + 1;
      const next = this.peek();
      if (next === COLON || endsValue(next)) {
        this.at = end + 1;
        const text = this.text.slice(from, end);
        return this.simple ? text : this.unescape(text);
      }
      // A quote that nothing could follow was never escaped.
      this.repaired = true;
    }
    return null;
  }

  private unescape(text: string): string {
    if (!ESCAPE_OR_CONTROL.test(text)) return text;
    try {
      return JSON.parse(`"${text}"`);
    } catch {
      this.repaired = true;
      return text.replace(ESCAPE, (escape) => {
        if (SOUND_ESCAPE.test(escape)) return JSON.parse(`"${escape}"`);
        if (escape.length < 4) return escape === "\\'" ? "'" : escape;
        // nginx writes bytes. Those that are no readable UTF-8 stay as logged.
        const decoded = Buffer.from(escape.replaceAll('\\x', ''), 'hex').toString();
        return decoded.includes('\ufffd') || CONTROL.test(decoded) ? escape : decoded;
      });
    }
  }
}

/** The values of an object, nested keys joined by dots; null if the text is no whole object. */
export function scanJson(text: string): JsonObject | null {
  if (!text.trimStart().startsWith('{')) return null;
  const scanner = new Scanner(text);
  scanner.peek();
  if (!scanner.object('', 1)) return null;
  if (scanner.peek() === COMMA) scanner.at++;
  return Number.isNaN(scanner.peek()) ? scanner : null;
}
