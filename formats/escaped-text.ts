// Whether undoing escapes could bring a text out of a row. Only the row's reader knows which of them are undone, and
// where; this spares most rows the asking. A reader that undoes a new kind of escape must add it here, and to the
// kernel's find-escapes.ts.
import { foldCase } from '../core/filter/letter-case';
import { cleanLine } from './entries';
import { decodeHashes, decodePercent, unescapeText } from './web/escapes';

/** JSON in JSON in JSON in JSON. */
const DEEPEST_NESTING = 4;

/** The characters without which a row shows a text only where it has that text as written. */
export const escapeSignsFor = (wanted: string): string[] => [
  ...'\\%#',
  ...(wanted.includes(' ') ? ['+'] : []),
  ...(wanted.includes('"') ? ['""'] : []),
];

/** A row's text with some or all of its numeric escapes and escaped colour codes undone. */
function readingsOf(text: string): string[] {
  const layers = [text];
  for (let layer = text; layers.length <= DEEPEST_NESTING && layer.includes('\\'); layers.push(layer))
    layer = cleanLine(unescapeText(layer));
  return [...new Set(layers.flatMap((layer) => [layer, decodePercent(layer), decodeHashes(layer)]))].slice(1);
}

/** A test of a row's text, given with its case folded too, for a search whose case is folded. It errs towards yes. */
export function mayShow(wanted: string): (text: string, folded: string) => boolean {
  // The lines of one entry may be shown without what their container put between them.
  const signs = [...escapeSignsFor(wanted), '\n'];
  // Marks and spaces have many spellings, and letters only those with a number.
  const words = wanted.match(/[a-z\d\u0080-\uffff]+/g) ?? [];
  return (text, folded) => {
    if (!signs.some((sign) => text.includes(sign))) return false;
    const missing = words.filter((word) => !folded.includes(word));
    const readings = missing.length > 0 ? readingsOf(text).map(foldCase) : [];
    return missing.every((word) => readings.some((reading) => reading.includes(word)));
  };
}
