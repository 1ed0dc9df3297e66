// Masking leaves words that vary without looking like it, such as user names and months. Patterns that differ only
// in such words are folded into one template. The outcome depends on the set of patterns alone, not their order.
import { BLANK, isTracePattern, PATTERN } from '../../core/fields/pattern';
import { cutPattern, isRequestPattern, joinTokens } from '../../core/fields/pattern-tokens';
import { writeEquals } from '../../core/filter/write';
import { foldEachSlot, foldRareTokens, foldStragglers } from './pattern-families';
import { absorb, addTo } from './pattern-shapes';
import type { Shape } from './pattern-shapes';
import { templateOf, termsOf } from './pattern-terms';
import { kindsOf } from './pattern-words';
import { byText } from './statistics';

export interface Template {
  pattern: string;
  label: string;
  term: string;
}

const NONE: readonly number[] = [];
/** A start that messages of so many layouts share is a header. */
const HEADER_LAYOUTS = 8;

/** A list of values, and a value with its unit in brackets after another. */
const REPEATED = /<\*>(?:[ ,;]+<\*>)+/g;
const OPTIONAL = / [([]<\*>(?: [A-Za-z]{1,5})?[)\]]/g;
/** Fewer values in a row are more likely a few fields than a list. */
const LONG_LIST = /<\*>(?:[ ,;]+<\*>){3}/;

/** Shapes by their marks. Patterns that differ only in dates, units and plurals begin as one shape. */
function firstShapes(patterns: string[]): Shape[][] {
  const groups = new Map<string, { marks: string[]; shapes: Map<string, Shape> }>();
  for (const pattern of patterns) {
    // Another exception, or another frame, is another fault.
    if (isTracePattern(pattern)) continue;
    const isRequest = isRequestPattern(pattern);
    const cut = cutPattern(pattern, isRequest);
    const layout = `${isRequest}${cut.marks.join('\n')}`;
    const group = groups.get(layout) ?? { marks: cut.marks, shapes: new Map<string, Shape>() };
    if (group.marks === cut.marks) groups.set(layout, group);
    const tokens = isRequest ? cut.tokens : kindsOf(cut);
    const shape = {
      tokens,
      marks: group.marks,
      isRequest,
      header: 0,
      varying: NONE,
      shared: cut.tokens,
      patterns: [pattern],
    };
    const key = tokens === cut.tokens ? pattern : joinTokens({ tokens, marks: cut.marks }, BLANK);
    const same = group.shapes.get(key);
    if (same) absorb(same, [shape]);
    else group.shapes.set(key, shape);
  }
  return [...groups.values()].map(({ shapes }) => [...shapes.values()]);
}

/** Of shapes that agree before `slot`: those that agree there too have a longer header, if they have many layouts. */
function markHeaders(shapes: Shape[], slot: number): void {
  const byToken = new Map<string, Shape[]>();
  for (const shape of shapes) if (slot < shape.tokens.length) addTo(byToken, shape.tokens[slot], shape);
  for (const alike of byToken.values()) {
    if (alike.length < HEADER_LAYOUTS || new Set(alike.map(({ marks }) => marks)).size < HEADER_LAYOUTS)
      continue;
    for (const shape of alike) shape.header = slot + 1;
    markHeaders(alike, slot + 1);
  }
}

function learnShapes(patterns: string[]): Shape[] {
  const first = firstShapes(patterns);
  markHeaders(first.flat(), 0);
  const learnt = new Set<string>();
  const groups = first.map((shapes) => foldEachSlot(foldRareTokens(shapes, learnt), new Set(), learnt));
  // Once more, now that the log has shown which words are values.
  return groups.flatMap((shapes) =>
    foldStragglers(learnt.size > 0 ? foldEachSlot(shapes, learnt, new Set()) : shapes, learnt),
  );
}

const labelOf = ({ shared, marks, patterns }: Shape): string =>
  patterns.length === 1 ? patterns[0] : joinTokens({ tokens: shared, marks }, BLANK);

/** Puts together the shapes that differ only in the length of a list, or in an aside such as `(<*> KB)`. */
function joinLengths(shapes: Shape[]): Shape[][] {
  const families = new Map<unknown, Shape[]>();
  for (const shape of shapes) {
    const text = labelOf(shape);
    addTo(families, shape.isRequest ? shape : text.replace(OPTIONAL, '').replace(REPEATED, BLANK), shape);
  }
  return [...families].flatMap(([key, family]) => {
    if (family.length === 1) return [family];
    const lists = [...new Set(family.map((shape) => labelOf(shape).replace(OPTIONAL, '')))];
    const isOne = lists.length !== 2 || lists.some((text) => LONG_LIST.test(text));
    return isOne && /\p{L}/u.test(String(key)) ? [family] : family.map((shape) => [shape]);
  });
}

/** The longest stands for all, with each list that varies in length cut short. */
function joinedTemplate(parts: Template[]): Template {
  const [longest] = parts.sort((a, b) => b.label.length - a.label.length || byText(a.term, b.term));
  if (parts.length === 1) return longest;
  const isList = new Set(parts.map(({ label }) => label.replace(OPTIONAL, ''))).size > 1;
  const shown = (text: string): string => (isList ? text.replace(REPEATED, `${BLANK} …`) : text);
  const term = `(${parts.map((part) => part.term).join(' OR ')})`;
  return { pattern: shown(longest.pattern), label: shown(longest.label), term };
}

const alone = (pattern: string): Template => ({
  pattern,
  label: pattern,
  term: writeEquals(PATTERN, pattern),
});

/** The template of each pattern. Of these patterns, a template's term keeps its own and no others. */
export function foldPatterns(patterns: string[], folds: boolean): (pattern: string) => Template {
  if (!folds) return alone;
  const distinct = [...new Set(patterns)];
  const shapes = learnShapes(distinct);
  const terms = termsOf(
    shapes.filter((shape) => shape.patterns.length > 1),
    distinct,
  );
  const folded = new Map<string, Template>();
  for (const family of joinLengths(shapes)) {
    if (family.length === 1 && !terms.has(family[0])) continue;
    const template = joinedTemplate(
      family.map((shape) => {
        const term = terms.get(shape);
        return term ? { pattern: templateOf(shape), label: labelOf(shape), term } : alone(shape.patterns[0]);
      }),
    );
    for (const shape of family) for (const pattern of shape.patterns) folded.set(pattern, template);
  }
  return (pattern) => folded.get(pattern) ?? alone(pattern);
}
