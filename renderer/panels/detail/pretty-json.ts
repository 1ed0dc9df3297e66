export interface JsonPiece {
  text: string;
  kind?: 'key' | 'string' | 'literal';
}

const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|\{\s*\}|\[\s*\]|[{}[\],:]|[^\s"{}[\],:]+/g;
const MAX_INDENT = 24;

function isJson(text: string): boolean {
  try {
    return typeof JSON.parse(text) === 'object';
  } catch {
    return false;
  }
}

/**
 * The lines of text that is, or ends in, a JSON object or array; otherwise null. The tokens are laid out
 * as they were written and never turned into values, so that 64-bit numbers keep every digit.
 */
export function prettyJson(text: string): JsonPiece[][] | null {
  const start = /^\s*\[\s*[{"]/.test(text) ? 0 : text.indexOf('{');
  if (start < 0 || !isJson(text.slice(start))) return null;
  const lines: JsonPiece[][] = start > 0 ? [[{ text: text.slice(0, start) }], []] : [[]];
  let depth = 0;
  const add = (piece: JsonPiece): number => lines[lines.length - 1].push(piece);
  const breakLine = (): number => lines.push([{ text: '  '.repeat(Math.min(depth, MAX_INDENT)) }]);

  const tokens = text.slice(start).match(TOKEN) ?? [];
  tokens.forEach((token, at) => {
    if (token === '}' || token === ']') {
      depth--;
      breakLine();
    }
    if (token[0] === '"') add({ text: token, kind: tokens[at + 1] === ':' ? 'key' : 'string' });
    else if (/^[{}[\],:]/.test(token)) add({ text: token === ':' ? ': ' : token });
    else add({ text: token, kind: 'literal' });
    if (token === '{' || token === '[') depth++;
    if (token === '{' || token === '[' || token === ',') breakLine();
  });
  return lines;
}
