// Writes a JavaScript regular expression in Java's dialect. The two read much of the same text differently (`$`,
// `\s`, `\b`, `\v`, `[[]`, `a{`, letter case), so the expression is parsed, and nothing is left to Java's flags.
import { RegExpParser, visitRegExpAST } from '@eslint-community/regexpp';
import type { AST } from '@eslint-community/regexpp';
import { messageOf, SluiceError } from '../core/api/errors';

interface Mode {
  ignoreCase: boolean;
  multiline: boolean;
  dotAll: boolean;
  behind: boolean;
  /** The capture groups, in the order of their numbers. */
  groups: AST.CapturingGroup[];
}

const LINE_ENDS = String.raw`\n\r\u2028\u2029`;
const SPACES = String.raw`\t-\r \xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000\ufeff`;
export const ANY_CHARACTER = String.raw`[\s\S]`;

const unsupported = (what: string, node: AST.Node): SluiceError =>
  new SluiceError('usage', `Spark's regular expressions cannot have ${what}: ${node.raw}`);

/** One character that stands for itself, inside a class or out of it. */
export const javaCharacter = (code: number): string =>
  code < 128 && /\w/.test(String.fromCharCode(code))
    ? String.fromCharCode(code)
    : `\\x{${code.toString(16)}}`;

let foldingSets: number[][] | undefined;

/** The sets of characters that JavaScript takes for one when it ignores letter case. */
function caseFoldingSets(): number[][] {
  if (foldingSets) return foldingSets;
  const byCapital = new Map<number, number[]>();
  for (let code = 0; code <= 0xffff; code++) {
    const upper = String.fromCharCode(code).toUpperCase();
    const capital = upper.charCodeAt(0);
    if (upper.length > 1 || capital === code || (code > 127 && capital < 128)) continue;
    byCapital.set(capital, [...(byCapital.get(capital) ?? [capital]), code]);
  }
  return (foldingSets = [...byCapital.values()]);
}

/** A range of characters, as it stands inside a class. */
function range(min: number, max: number, { ignoreCase }: Mode): string {
  const inside = (code: number): boolean => code >= min && code <= max;
  const others = ignoreCase ? caseFoldingSets().flatMap((set) => (set.some(inside) ? set : [])) : [];
  return [
    min === max ? javaCharacter(min) : `${javaCharacter(min)}-${javaCharacter(max)}`,
    ...others.filter((code) => !inside(code)).map(javaCharacter),
    // Java sees one character where JavaScript sees two surrogates.
    inside(0xd800) && inside(0xdfff) && max <= 0xffff ? String.raw`\x{10000}-\x{10ffff}` : '',
  ].join('');
}

function characterSet(node: AST.CharacterSet, mode: Mode): string {
  if (node.kind === 'any') return mode.dotAll ? ANY_CHARACTER : `[^${LINE_ENDS}]`;
  if (node.kind === 'space') return `[${node.negate ? '^' : ''}${SPACES}]`;
  if (node.kind !== 'property') return node.raw;
  const letter = node.negate ? '\\P' : '\\p';
  if (/^(?:Script|sc)$/.test(node.key)) return `${letter}{sc=${node.value}}`;
  if (/^(?:General_Category|gc)$/.test(node.key) && /^[A-Z][a-zC]?$/.test(node.value ?? ''))
    return `${letter}{${node.value}}`;
  throw unsupported('a Unicode property other than a script or a short category', node);
}

/** The code point of two adjacent characters, if they are a surrogate pair. */
function surrogatePair(high: AST.Node | undefined, low: AST.Node | undefined): string | null {
  if (high?.type !== 'Character' || low?.type !== 'Character') return null;
  const code = String.fromCodePoint(high.value, low.value).codePointAt(0) ?? 0;
  return code > 0xffff && high.value <= 0xffff ? javaCharacter(code) : null;
}

function sequence<T extends AST.Node>(nodes: T[], write: (node: T) => string): string {
  return nodes
    .map(
      (node, at) =>
        surrogatePair(node, nodes[at + 1]) ?? (surrogatePair(nodes[at - 1], node) ? '' : write(node)),
    )
    .join('');
}

function characterClass(node: AST.CharacterClass, mode: Mode): string {
  if (node.elements.length === 0) return node.negate ? ANY_CHARACTER : String.raw`[^\s\S]`;
  const members = sequence<AST.CharacterClassElement>(node.elements, (member) => {
    if (member.type === 'Character') return range(member.value, member.value, mode);
    if (member.type === 'CharacterClassRange') return range(member.min.value, member.max.value, mode);
    return element(member, mode);
  });
  return `[${node.negate ? '^' : ''}${members}]`;
}

function assertion(node: AST.Assertion, mode: Mode): string {
  if (node.kind === 'start') return mode.multiline ? `(?<![^${LINE_ENDS}])` : '\\A';
  if (node.kind === 'end') return mode.multiline ? `(?![^${LINE_ENDS}])` : '\\z';
  if (node.kind === 'word') {
    const [after, before] = node.negate ? '=!' : '!=';
    return `(?:(?<=\\w)(?${after}\\w)|(?<!\\w)(?${before}\\w))`;
  }
  const { kind, negate, alternatives } = node as AST.LookaroundAssertion;
  const behind = kind === 'lookbehind';
  return `(?${behind ? '<' : ''}${negate ? '!' : '='}${alternation(alternatives, { ...mode, behind })})`;
}

/** Where a group took no part in the match, JavaScript's reference to it matches nothing and Java's fails. */
function backreference(node: AST.Backreference, mode: Mode): string {
  if (mode.behind || node.ambiguous) throw unsupported('a reference to a group here', node);
  const group = node.resolved;
  if (group.end > node.start) return '(?:)';
  for (let outer = group as AST.Node; outer.parent && outer.end <= node.start; outer = outer.parent) {
    const isOptional =
      (outer.type === 'Quantifier' && outer.min === 0) ||
      (outer.type === 'Assertion' && 'negate' in outer && outer.negate) ||
      (outer.type === 'Alternative' && outer.parent.alternatives.length > 1);
    if (isOptional) throw unsupported('a reference to a group that may be left out', node);
  }
  return `(?${mode.ignoreCase ? 'iu' : ''}:\\${mode.groups.indexOf(group) + 1})`;
}

const isOneCharacter = ({ type }: AST.Node): boolean => type.startsWith('Character');

function quantifier(node: AST.Quantifier, mode: Mode): string {
  const { min, max, greedy } = node;
  if (mode.behind && max > (isOneCharacter(node.element) ? 10_000 : 1))
    throw unsupported('a look behind of unknown length', node);
  const most = max >= 2 ** 31 ? '' : max;
  const count = most === '' && min < 2 ? '*+'[min] : `{${Math.min(min, 2 ** 31 - 1)},${most}}`;
  return element(node.element, mode) + (min === 0 && max === 1 ? '?' : count) + (greedy ? '' : '?');
}

function modified(mode: Mode, { modifiers }: AST.Group): Mode {
  const flag = (name: 'ignoreCase' | 'multiline' | 'dotAll'): boolean =>
    modifiers?.add[name] || (mode[name] && !modifiers?.remove?.[name]);
  return { ...mode, ignoreCase: flag('ignoreCase'), multiline: flag('multiline'), dotAll: flag('dotAll') };
}

function element(node: AST.Node, mode: Mode): string {
  switch (node.type) {
    case 'Character': {
      const members = range(node.value, node.value, mode);
      return members === javaCharacter(node.value) ? members : `[${members}]`;
    }
    case 'CharacterSet':
      return characterSet(node, mode);
    case 'CharacterClass':
      return characterClass(node, mode);
    case 'Assertion':
      return assertion(node, mode);
    case 'Backreference':
      return backreference(node, mode);
    case 'Quantifier':
      return quantifier(node, mode);
    case 'Group':
      return `(?:${alternation(node.alternatives, modified(mode, node))})`;
    case 'CapturingGroup':
      mode.groups.push(node);
      return `(${alternation(node.alternatives, mode)})`;
    default:
      throw unsupported('operations on sets', node);
  }
}

function alternation(alternatives: AST.Alternative[], mode: Mode): string {
  const written = alternatives.map(({ elements }) => sequence(elements, (node) => element(node, mode)));
  // Java repeats a choice by recursion, which a long line overflows. It repeats a class in a loop.
  const isClass = alternatives.every(({ elements }) => elements.length === 1 && isOneCharacter(elements[0]));
  return isClass && written.length > 1 ? `[${written.join('')}]` : written.join('|');
}

/** Capture groups keep their numbers and lose their names. What Java cannot do is a `usage` error. */
export function javaRegex(source: string, flags: string): string {
  let pattern: AST.Pattern;
  try {
    pattern = new RegExpParser().parsePattern(source, 0, source.length, {
      unicode: flags.includes('u'),
      unicodeSets: flags.includes('v'),
    });
  } catch (error) {
    throw new SluiceError('usage', messageOf(error));
  }
  const written = alternation(pattern.alternatives, {
    ignoreCase: flags.includes('i'),
    multiline: flags.includes('m'),
    dotAll: flags.includes('s'),
    behind: false,
    groups: [],
  });
  return flags.includes('y') ? `\\A(?:${written})` : written;
}

/** The name of each capture group, in the order of their numbers; null for one without a name. */
export function capturesOf(source: string): (string | null)[] {
  const names: (string | null)[] = [];
  const pattern = new RegExpParser().parsePattern(source, 0, source.length, { unicode: false });
  visitRegExpAST(pattern, { onCapturingGroupEnter: ({ name }) => void names.push(name) });
  return names;
}
