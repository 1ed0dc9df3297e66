// Where a word of a filter ends, with or without quotes.
import type { Token, Word } from './tokens';

export function matchAt(pattern: RegExp, text: string, at: number): string | null {
  pattern.lastIndex = at;
  return pattern.exec(text)?.[0] ?? null;
}

export const afterSpaces = (text: string, at: number): number =>
  at + (matchAt(/\s*/y, text, at)?.length ?? 0);

/** A pattern for a field's name that needs no quotes, such as `request.id` or `cs(User-Agent)`. */
export const NAME = String.raw`[\p{L}_@$][\p{L}\p{N}_.@$-]*(?:\([\w-]+\))?`;

/** Each opening quote, and those that close it. Word processors and chat programs curl them. */
const CLOSERS = new Map([
  ['"', '"'],
  ['“', '”“"'],
  ['”', '”"'],
  ['„', '“”'],
  ["'", "'"],
  ['‘', "’‘'"],
  ['’', '’'],
]);
const APOSTROPHES = "'‘’";

export const isQuote = (character: string): boolean => CLOSERS.has(character);

/** Null unless a quote opens here and is closed. */
export function quotedWordAt(text: string, from: number): Word | null {
  const closers = CLOSERS.get(text[from]);
  if (!closers) return null;
  const isSingle = APOSTROPHES.includes(text[from]);
  const closesAt = (at: number): boolean =>
    closers.includes(text[at]) && !(isSingle && matchAt(/[\p{L}\p{N}]/uy, text, at + 1));
  const upTo = (end: number): Word => {
    const inside = text.slice(from + 1, end);
    const source = isSingle ? inside.replace(/\\[^]/g, (pair) => (pair[1] === "'" ? "'" : pair)) : inside;
    return { from, to: end + 1, source, quoted: true };
  };
  let escaped = -1;
  for (let at = from + 1; at < text.length; at++) {
    if (closesAt(at)) return upTo(at);
    if (text[at] === '\\' && closesAt(++at)) escaped = at;
  }
  // With no other end, the backslash is that of a folder, as in "C:\temp\".
  return escaped >= 0 && matchAt(/[\s)]|$/y, text, escaped + 1) !== null ? upTo(escaped) : null;
}

export const bareWord = (text: string, from: number, to: number): Word => ({
  from,
  to,
  source: text.slice(from, to),
  quoted: false,
});

/** Up to a space, or to where `stop` matches. Brackets that open inside a word belong to it, as in save(). */
export function bareWordAt(text: string, from: number, stop?: RegExp): Word {
  let to = from;
  for (let depth = 0; to < text.length && !/\s/.test(text[to]); to++) {
    if (text[to] === '(') depth++;
    else if (text[to] === ')' && depth-- === 0) break;
    else if (stop && matchAt(stop, text, to) !== null) break;
  }
  return bareWord(text, from, to);
}

export const textToken = (word: Word): Token => ({ kind: 'text', word, from: word.from, to: word.to });
