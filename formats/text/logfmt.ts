import { GREP_PREFIX } from '../learn/signs';
import type { Slot } from '../template';
import { run } from '../templates/cutter';
import { unescapeLogfmt } from './pairs';
import { pairsFormat } from './pairs-format';
import type { LinePair } from './pairs-format';

const KEY = /[ \t]*([\p{L}_@][^\s="]*)(=?)/uy;
const BARE_VALUE = /\S*/y;

function closingQuote(text: string, from: number): number {
  for (let at = from; at < text.length; at++) {
    if (text[at] === '\\') at++;
    else if (text[at] === '"') return at;
  }
  return -1;
}

/** Null unless the line begins with a pair and has more pairs than lone words, which are flags. */
function scanLogfmt(line: string): { pairs: LinePair[]; repaired: boolean } | null {
  const text = line.trimEnd();
  // A prefix, or other marks between the pairs, are for the reader of free text.
  if (
    GREP_PREFIX.test(text) ||
    /^[^\s"]+?[,;|][A-Za-z_]\w*=|^[^\s"=]+=[^\s";|]*([;|])\S*?\1|^[^\s"]+[,;] \w+=[^\s"]+[,;] /.test(
      text.slice(0, 300),
    )
  )
    return null;
  const pairs: LinePair[] = [];
  let flags = 0;
  let repaired = false;
  for (let at = 0; at < text.length;) {
    KEY.lastIndex = at;
    const part = KEY.exec(text);
    if (!part || (at === 0 && part[0] !== `${part[1]}=`)) return null;
    const key = part[1];
    at = KEY.lastIndex;
    const start = at - part[2].length - key.length;
    if (!part[2]) {
      flags++;
      pairs.push({ key, text: 'true', kind: 'flag', start, from: at, to: at });
    } else if (text[at] === '"') {
      let end = closingQuote(text, at + 1);
      if (end < 0) [end, repaired] = [text.length, true];
      pairs.push({
        key,
        text: unescapeLogfmt(text.slice(at + 1, end)),
        kind: 'text',
        start,
        from: at + 1,
        to: end,
      });
      at = end + 1;
    } else {
      BARE_VALUE.lastIndex = at;
      const value = BARE_VALUE.exec(text)?.[0] ?? '';
      pairs.push({ key, text: value, kind: 'untyped', start, from: at, to: at + value.length });
      at += value.length;
    }
  }
  return pairs.length - flags > Math.max(1, flags) ? { pairs, repaired } : null;
}

/** In the first pair, a comma or its like would show that the line is no logfmt. */
function slotOf({ kind, text, key }: LinePair): { slot: Slot; isFree: boolean } {
  const hasMarks = kind === 'untyped' && /[,;|]/.test(text);
  const bare = run(hasMarks ? String.raw`[^\s"]` : String.raw`[^\s",;|]`, { min: 0 });
  return {
    slot: kind === 'text' ? { scan: 'quoted' } : bare,
    isFree: !hasMarks && kind !== 'flag' && /^[\w.@-]+$/.test(key),
  };
}

export const logfmt = pairsFormat(scanLogfmt, slotOf, {
  name: 'logfmt',
  title: 'logfmt',
  needs: /(?:^|\n)[^\s="]+=/,
  samples: [
    'time=2026-03-01T10:00:00Z level=info msg="cart saved" cart=17\n' +
      'time=2026-03-01T10:00:01Z level=error msg="save failed" err="disk \\"a\\" is full" duration=1.5s',
  ],
});
