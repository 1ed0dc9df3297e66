import { indexOfUnescaped } from './escapes';

/** A value in a line of values with spaces between them. */
export interface Word {
  /** Without its quotes, but still escaped. */
  text: string;
  /** What opened it: nothing, `"`, or a name and a quote as in `urt="`. */
  opening: string;
  /** It lacks its closing quote, or holds a quote that is not escaped. */
  broken: boolean;
}

export const BROKEN_QUOTE = 'a quote that is not escaped or not closed';

function quotedWord(line: string, start: number, open: number): Word {
  let close = indexOfUnescaped(line, '"', open + 1);
  let broken = false;
  while (close >= 0 && close + 1 < line.length && line[close + 1] !== ' ') {
    broken = true;
    close = indexOfUnescaped(line, '"', close + 1);
  }
  const text = line.slice(open + 1, close < 0 ? undefined : close);
  return { text, opening: line.slice(start, open + 1), broken: broken || close < 0 };
}

/** nginx joins the values of several upstreams with `, ` and ` : `, and they stay one word. */
function endOfBare(line: string, start: number): number {
  let end = line.indexOf(' ', start);
  while (end >= 0 && (line[end - 1] === ',' || line.startsWith(' : ', end)) && line[end + 1] !== '"') {
    end = line.indexOf(' ', end + (line[end - 1] === ',' ? 1 : 3));
  }
  return end < 0 ? line.length : end;
}

const OPENING = /(?:[A-Za-z][\w.-]{0,63}=)?"/y;

/** The words of a line from `from` on. */
export function splitWords(line: string, from = 0): Word[] {
  const words: Word[] = [];
  for (let at = from; at < line.length; at++) {
    if (line[at] === ' ') continue;
    OPENING.lastIndex = at;
    if (OPENING.test(line)) {
      const word = quotedWord(line, at, OPENING.lastIndex - 1);
      words.push(word);
      at += word.opening.length + word.text.length + 1;
    } else {
      const end = endOfBare(line, at);
      words.push({ text: line.slice(at, end), opening: '', broken: false });
      at = end;
    }
  }
  return words;
}
