// Where the level stands in the lines of a text log.
import { markedLevel } from '../text/levels';
import type { LineLayout } from './layout';
import { best, candidatesIn, differ, NEARLY_ALL, tokenAfter, tokenBefore } from './places';
import type { Candidate, Tokens, Place } from './places';
import type { Token } from './tokens';

/** A column of a few words or letters of one style, of which only some are levels that Sluice knows. */
function learnLevelColumn(rows: readonly Tokens[]): Place | undefined {
  const isLevel = ({ type, text }: Token): boolean =>
    type === 'letter' || (type === 'level' && markedLevel(text, true) !== null);
  return candidatesIn(rows, 'any', 1).find(({ place, found, distinct }) => {
    const isOneStyle = [/^[A-Z]$/, /^\p{Lu}\p{Ll}{3,}$/u].some((style) =>
      found.every(({ text }) => style.test(text)),
    );
    return place.from === 'start' && place.index > 0 && isOneStyle && distinct <= 8 && found.some(isLevel);
  })?.place;
}

/** A level is written alike in every line, where the same word in a message is not. */
export function learnLevel(rows: readonly Tokens[], lines: readonly string[]): LineLayout {
  const isClear = ({ text, type }: Token): boolean => type === 'letter' || markedLevel(text, true) !== null;
  const candidates = (['level', 'letter'] as const).flatMap((type) =>
    candidatesIn(rows, type, NEARLY_ALL, isClear).filter(({ place }) => place.from !== 'target'),
  );
  const evenness = ({ tokens, found }: Candidate): number => {
    const styles = new Map<string, number>();
    tokens.forEach((token, at) => {
      if (!token) return;
      const { text, from, to } = token;
      const kind = (other?: Token): string => (other ? String(other.type === 'word') : '');
      const style = [
        /^[A-Z]*$/.test(text),
        lines[at].slice(Math.max(0, from - 2), from).replace(/\w/g, 'a'),
        lines[at].slice(to, to + 2).replace(/\w/g, 'a'),
        kind(tokenBefore(rows[at], token)),
        kind(tokenAfter(rows[at], token)),
      ].join();
      styles.set(style, (styles.get(style) ?? 0) + 1);
    });
    return Math.max(...styles.values()) / rows.length + (2 * found.length) / rows.length;
  };
  // One word that is always there, in small letters, may just be part of a message that repeats.
  const isTelling = ({ found, distinct }: Candidate): boolean =>
    distinct > 1 ||
    /^(?:[A-Z]{3,}|[Ii]nfo|I|Information|[Dd]ebug)$/.test(found[0].text) ||
    found[0].label === '';
  const telling = candidates.filter(isTelling);
  const chosen = best(telling, evenness);
  if (!chosen) return { places: { level: learnLevelColumn(rows) } };
  // In capitals, the first is the level by custom.
  const isRival = (other: Candidate): boolean => differ(other, chosen) && evenness(other) >= evenness(chosen);
  const unsure = /[a-z]/.test(chosen.found[0].text) && telling.some(isRival);
  return { places: { level: chosen.place }, ...(unsure && { unsure }) };
}
