// An old archive names its files in the code page of the machine that made it, and does not say which that was.
import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';

/** Accented letters stand in Latin words, and seldom three in a row. */
const isLatin = (text: string): boolean =>
  !/[^\p{ASCII}\p{Script=Latin}]|\P{ASCII}{3}|(?<![\p{L}])\P{ASCII}{2}(?![\p{L}])|\p{Ll}(?![A-Z])\p{Lu}|(?![a-z])\p{Ll}[A-Z]/u.test(
    text,
  );
const isCyrillic = (text: string): boolean =>
  !/[^\p{ASCII}\p{Script=Cyrillic}№]|[a-zA-Z]\p{Script=Cyrillic}|[а-я][А-Яa-zA-Z]/u.test(text);

/** In the order they are tried. Double-byte pages are told by their ranges of everyday characters. */
const CODE_PAGES: [name: string, fits: (text: string, bytes: string) => boolean][] = [
  ['cp437', isLatin],
  ['cp850', isLatin],
  ['cp852', isLatin],
  ['cp932', (text) => /[ぁ-ヶ]{2}/.test(text) && !text.includes('\ufffd')],
  ['cp866', isCyrillic],
  // Korean lies within the range of Chinese, whose longer names seldom stay inside it.
  [
    'cp949',
    (text, bytes) =>
      /^(?:[ -~\n]|[\xb0-\xc8][\xa1-\xfe])*$/.test(bytes) &&
      /[가-힣]{4}/.test(text.replace(/\p{ASCII}/gu, '')),
  ],
  ['cp936', (_, bytes) => /^(?:[ -~\n]|[\xa1-\xa3\xb0-\xd7][\xa1-\xfe])*$/.test(bytes)],
  ['cp932', (_, bytes) => /^(?:[ -~\n]|[\x81-\x98][\x40-\xfc])*$/.test(bytes)],
  ['cp950', (_, bytes) => /^(?:[ -~\n]|[\xa1-\xc6][\x40-\xfe])*$/.test(bytes)],
  ['windows-1252', isLatin],
  ['windows-1251', isCyrillic],
];

/** The names of one archive. Those that are not UTF-8 are read in the first code page that makes words of them all. */
export function decodeNames(names: Buffer[]): string[] {
  const legacy = Buffer.concat(names.flatMap((name) => (isUtf8(name) ? [] : [name, Buffer.from('\n')])));
  const fitting = CODE_PAGES.find(
    ([page, fits]) => legacy.length === 0 || fits(iconv.decode(legacy, page), legacy.toString('latin1')),
  );
  return names.map((name) => (isUtf8(name) ? name.toString() : iconv.decode(name, fitting?.[0] ?? 'cp437')));
}
