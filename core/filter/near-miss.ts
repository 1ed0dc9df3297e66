import { distance } from 'fastest-levenshtein';

const SHORTEST_NAME = 4;
const LONG_NAME = 8;

const swappedAt = (word: string, at: number): string =>
  word.slice(0, at) + word[at + 1] + word[at] + word.slice(at + 2);

/** Whether a word looks like a slip in typing a name. One that begins otherwise is another word: cost is not host. */
export function isNearMiss(word: string, name: string): boolean {
  const [typed, meant] = [word.toLowerCase(), name.toLowerCase()];
  // `protocol.c` is a file.
  if (meant.length < SHORTEST_NAME || typed.startsWith(`${meant}.`)) return false;
  for (let at = 0; at < meant.length - 1; at++) if (swappedAt(meant, at) === typed) return true;
  const slips = meant.length < LONG_NAME ? 1 : 2;
  return (typed[0] === meant[0] || typed === meant.slice(1)) && distance(typed, meant) <= slips;
}
