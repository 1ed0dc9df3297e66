// The fixed text that a regular expression cannot match without. Only printable ASCII is taken: without the `u` flag,
// no other character matches it in any case.
import { RegExpParser } from '@eslint-community/regexpp';
import type { AST } from '@eslint-community/regexpp';
import type { Needles } from './text-search';

/** What is known of a part of an expression. Texts are in lower case. */
interface Known {
  /** All that it can match; null if that is not known, or too much. */
  texts: string[] | null;
  /** Whether it matches each of `texts` wherever that stands. */
  isPlain: boolean;
  /** Where `texts` is null: a match holds a needle from each of these lists. */
  lists: string[][];
}

// Each needle costs a pass over the text, and some twenty passes cost as much as the expression.
const MOST_SPELT_OUT = 6;
const MOST_ALTERNATIVES = 24;
const MOST_LISTS = 3;

const UNKNOWN: Known = { texts: null, isPlain: false, lists: [] };

const oneOf = (texts: string[], isPlain: boolean): Known => ({
  texts: [...new Set(texts)],
  isPlain,
  lists: [],
});
const shortest = (needles: string[]): number => Math.min(...needles.map(({ length }) => length));

/** The likeliest to rule out rows come first. */
function listsOf({ texts, lists }: Known): string[][] {
  if (texts) return texts.includes('') ? [] : [texts];
  return [...lists].sort((a, b) => shortest(b) - shortest(a) || a.length - b.length);
}

function ofCharacters(elements: readonly AST.Node[]): Known {
  const codes = elements.map((element) => (element.type === 'Character' ? element.value : 0));
  if (codes.length === 0 || codes.length > MOST_SPELT_OUT || codes.some((code) => code < 32 || code > 126))
    return UNKNOWN;
  return oneOf(
    codes.map((code) => String.fromCharCode(code).toLowerCase()),
    true,
  );
}

function ofQuantifier({ element, min, max }: AST.Quantifier): Known {
  const known = ofElement(element);
  if (min > 0) return { ...UNKNOWN, lists: listsOf(known) };
  return max === 1 && known.texts ? oneOf(['', ...known.texts], known.isPlain) : UNKNOWN;
}

function ofElement(element: AST.Element): Known {
  switch (element.type) {
    case 'Character':
      return ofCharacters([element]);
    case 'CharacterClass':
      return element.negate ? UNKNOWN : ofCharacters(element.elements);
    case 'Assertion':
      return oneOf([''], false);
    case 'Group':
      return element.modifiers ? UNKNOWN : ofAlternatives(element.alternatives);
    case 'CapturingGroup':
      return ofAlternatives(element.alternatives);
    case 'Quantifier':
      return ofQuantifier(element);
    default:
      return UNKNOWN;
  }
}

function ofSequence({ elements }: AST.Alternative): Known {
  const ended: Known[] = [];
  let texts = [''];
  let isPlain = true;
  for (const known of elements.map(ofElement)) {
    const endings = known.texts;
    isPlain &&= known.isPlain;
    if (endings && texts.length * endings.length <= Math.max(MOST_SPELT_OUT, texts.length, endings.length)) {
      texts = texts.flatMap((text) => endings.map((ending) => text + ending));
    } else {
      ended.push(oneOf(texts, false), ...(endings ? [] : [known]));
      texts = endings ?? [''];
    }
  }
  const last = oneOf(texts, isPlain);
  return ended.length === 0 ? last : { ...UNKNOWN, lists: [...ended, last].flatMap(listsOf) };
}

function either(choices: Known[]): Known {
  if (choices.length === 1) return choices[0];
  if (choices.every(({ texts }) => texts)) {
    const all = choices.flatMap(({ texts }) => texts ?? []);
    const isPlain = choices.every((choice) => choice.isPlain);
    return all.length <= MOST_ALTERNATIVES ? oneOf(all, isPlain) : UNKNOWN;
  }
  const best = choices.map((choice) => listsOf(choice).at(0));
  const needles = [...new Set(best.flatMap((list) => list ?? []))];
  return best.includes(undefined) || needles.length > MOST_ALTERNATIVES
    ? UNKNOWN
    : { ...UNKNOWN, lists: [needles] };
}

const ofAlternatives = (alternatives: AST.Alternative[]): Known => either(alternatives.map(ofSequence));

function ofExpression({ source, ignoreCase }: { source: string; ignoreCase: boolean }): Known {
  try {
    const known = ofAlternatives(new RegExpParser().parsePattern(source).alternatives);
    return { ...known, isPlain: known.isPlain && ignoreCase };
  } catch {
    // The runtime has accepted it, and may know more syntax, or nest deeper, than the parser.
    return UNKNOWN;
  }
}

/** The needles of a search for any of some expressions. */
export function needlesOf(expressions: { source: string; ignoreCase: boolean }[]): Needles {
  const known = either(expressions.map(ofExpression));
  const lists = listsOf(known).slice(0, MOST_LISTS);
  return { lists, areEnough: known.isPlain && lists.length > 0 };
}
