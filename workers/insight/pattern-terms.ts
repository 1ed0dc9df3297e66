// The filter for each folded shape. Its template may also fit patterns that were kept apart, so each is checked.
import { BLANK, PATTERN } from '../../core/fields/pattern';
import { joinTokens, tokensSource } from '../../core/fields/pattern-tokens';
import { quote, writeEquals } from '../../core/filter/write';
import type { Shape } from './pattern-shapes';
import { byText } from './statistics';

/** A filter that names more patterns than this is hard to read. */
const MOST_NAMED = 4;

interface Branch {
  next: Map<string, Branch>;
  shapes: Shape[];
}

const newBranch = (): Branch => ({ next: new Map(), shapes: [] });

/** As `pattern:` takes it: a word with any part that varies is a blank. A request's path is all one word, and stays. */
export function templateOf({ shared, marks, isRequest }: Shape): string {
  const text = joinTokens({ tokens: shared, marks }, isRequest ? BLANK : '\n');
  return isRequest
    ? text
    : text
        .split(' ')
        .map((word) => (word.includes('\n') ? BLANK : word))
        .join(' ');
}

/** For each shape, the patterns of others that it might fit. */
function strangersOf(shapes: Shape[], shapeOf: Map<string, Shape>, patterns: string[]): Map<Shape, string[]> {
  const cut = (text: string, isRequest: boolean): string[] => text.split(isRequest ? /[ /]/ : ' ');
  const roots = [newBranch(), newBranch()];
  for (const shape of shapes) {
    let branch = roots[Number(shape.isRequest)];
    for (const word of cut(templateOf(shape), shape.isRequest)) {
      if (!branch.next.has(word)) branch.next.set(word, newBranch());
      branch = branch.next.get(word) as Branch;
    }
    branch.shapes.push(shape);
  }
  const strangers = new Map(shapes.map((shape) => [shape, [] as string[]]));
  function walk(branch: Branch | undefined, pattern: string, words: string[], at: number): void {
    if (!branch) return;
    if (at === words.length) {
      for (const shape of branch.shapes)
        if (shape !== shapeOf.get(pattern)) strangers.get(shape)?.push(pattern);
      return;
    }
    walk(branch.next.get(BLANK), pattern, words, at + 1);
    if (words[at] !== BLANK) walk(branch.next.get(words[at]), pattern, words, at + 1);
  }
  roots.forEach((top, isRequest) => {
    if (top.next.size > 0) for (const pattern of patterns) walk(top, pattern, cut(pattern, isRequest > 0), 0);
  });
  return strangers;
}

const oneOf = (field: string, values: string[]): string =>
  values.length === 1
    ? writeEquals(field, values[0])
    : `${field}=${[...values].sort(byText).map(quote).join(',')}`;

const without = (term: string, field: string, values: string[]): string =>
  values.length === 0 ? term : `(${term} -${oneOf(field, values)})`;

/** In a filter a regular expression is taken as it is written, so it has its own escapes. */
const quoteRegex = (source: string): string =>
  `"${source.replace(/["\p{C}]/gu, (found) =>
    found
      .split('')
      .map((unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)
      .join(''),
  )}"`;

/** A term that keeps `values` and none of `others`: their list or, if that is long, a regular expression that fits them. */
export function exactTerm(field: string, values: string[], others: string[], source: string | null): string {
  const regex = source !== null && values.length > MOST_NAMED && new RegExp(source);
  if (!regex || !values.every((value) => regex.test(value))) return oneOf(field, values);
  const fitting = others.filter((value) => regex.test(value));
  if (fitting.length >= values.length) return oneOf(field, values);
  return without(`${field}~${quoteRegex(`(?-i)${source}`)}`, field, fitting);
}

function termOf(shape: Shape, strangers: string[]): string {
  const { patterns, shared, marks, isRequest } = shape;
  if (!isRequest && strangers.length < Math.min(MOST_NAMED, patterns.length))
    return without(`${PATTERN}:${quote(templateOf(shape))}`, PATTERN, strangers);
  return exactTerm(PATTERN, patterns, strangers, tokensSource({ tokens: shared, marks }, isRequest));
}

/** For each shape of several patterns, a term that keeps those and no other of `patterns`. */
export function termsOf(shapes: Shape[], patterns: string[]): Map<Shape, string> {
  const shapeOf = new Map<string, Shape>();
  for (const shape of shapes) for (const pattern of shape.patterns) shapeOf.set(pattern, shape);
  const strangers = strangersOf(shapes, shapeOf, patterns);
  return new Map(shapes.map((shape) => [shape, termOf(shape, strangers.get(shape) ?? [])]));
}
