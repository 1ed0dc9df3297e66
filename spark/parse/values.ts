// SQL equivalents of the value parsers in formats/. Each gives null for null.
import { LEVEL_WORDS } from '../../core/fields/levels';
import { literal } from '../sql-text';
import { groupsOf, matches, matchesWhole } from './sheet';
import type { Sheet, Sql } from './sheet';

const raw = String.raw;

export const isMissing = (text: Sql): Sql => `(${text} IN ('', '-'))`;
export const present = (text: Sql): Sql => `IF(${isMissing(text)}, NULL, ${text})`;

// An own column's values are marked with their kind: see `marked`.
export const markedText = (text: Sql): Sql => `concat('t', ${present(text)})`;
export const markedWholeOrText = (text: Sql): Sql =>
  `concat(IF(${matchesWhole(text, raw`0|[1-9]\d{0,14}`)}, 'n', 't'), ${present(text)})`;

/** For a number as JSON spells it. One that a double would change stays text. */
export const markedNumber = (text: Sql): Sql => `CASE
  WHEN contains(${text}, '.') THEN concat('n', regexp_replace(${text}, ${literal(raw`\.0+\z|(\.\d*[1-9])0+\z`)}, '$1'))
  WHEN length(${text}) < 16 OR abs(double(${text})) <= ${Number.MAX_SAFE_INTEGER} THEN concat('n', ${text})
  ELSE concat('t', ${text}) END`;

/** Above this, a double cannot represent half a nanosecond, which rounding needs. */
const MAX_NANOS = '4e15';

/** `nanos` is the size of the unit. Null also where the amount is negative. */
export const toMillis = (amount: Sql, nanos: Sql): Sql =>
  `IF(double(${amount}) >= 0, floor(double(${amount}) * ${nanos} + 0.5D) / 1e6, NULL)`;
export const isTooLong = (amount: Sql, nanos: Sql): Sql => `(double(${amount}) * ${nanos} > ${MAX_NANOS})`;

export const levelOf = (word: Sql): Sql =>
  `map(${[...LEVEL_WORDS].flat().map(literal).join(', ')})[lower(${word})]`;

const CLIENT = raw`(?sU)\A\s*+(?:\[([^\],]*+)\]|([^:,]++):[0-9]++\s*+(?:,|\z)|((?:\s*+[^,\s])*+)).*`;

export function clientOf(sheet: Sheet, text: Sql): Sql {
  const isBare = matchesWhole(text, raw`[\w.-]*+`);
  return present(sheet.let(`IF(${isBare}, ${text}, regexp_replace(${text}, ${literal(CLIENT)}, '$1$2$3'))`));
}

export function targetOf(sheet: Sheet, target: Sql): { path: Sql; query: Sql } {
  const origin = literal(raw`(?i)\A[a-z][a-z\d+.-]*+://[^/?]*+`);
  const local = sheet.let(
    `IF(startswith(${target}, '/'), ${target}, regexp_replace(${target}, ${origin}, ''))`,
  );
  const path = sheet.let(`substring_index(${local}, '?', 1)`);
  const query = sheet.let(`IF(${path} = ${local}, NULL, substr(${local}, instr(${local}, '?') + 1))`);
  return {
    path: `coalesce(${present(path)}, IF(${local} != ${target}, '/', NULL))`,
    query: present(query),
  };
}

export interface RequestLine {
  fits: Sql;
  /** It looks like a request, but holds white space or controls that this pattern does not handle. */
  needsFallback: Sql;
  method: Sql;
  target: Sql;
  protocol: Sql;
}

const WORD = raw`[^\x00\t-\r \xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000\ufeff]`;
const PROTOCOL = raw`(?i:HTTP|RTSP|SIP)/${WORD}*+`;
const METHOD = '[A-Za-z][A-Za-z_-]*+';
const TARGET = raw`${WORD}++(?: ++(?!${PROTOCOL} *+\z)${WORD}++)*+`;

export function requestOf(sheet: Sheet, text: Sql): RequestLine {
  const pattern = `(${METHOD}) ++(${TARGET})(?: ++(${PROTOCOL}))? *+|${METHOD}( ).*`;
  const [method, target, protocol, unusual] = groupsOf(sheet, text, pattern, 4);
  const fits = sheet.let(`coalesce(${protocol} != '' OR ${matches(target, raw`\A(?:[/*]|https?:)`)}, false)`);
  return {
    fits,
    needsFallback: `(${unusual} != '')`,
    method: `IF(${fits}, ${method}, NULL)`,
    target: sheet.let(`IF(${fits}, ${target}, NULL)`),
    protocol: `IF(${protocol} = '', NULL, ${protocol})`,
  };
}

/** Changes each piece of a text. The pattern must match all of it, piece by piece. */
export const byPieces = (text: Sql, pattern: string, change: (piece: Sql) => Sql): Sql =>
  `array_join(transform(regexp_extract_all(${text}, ${literal(pattern)}, 0), piece -> ${change('piece')}), '')`;

/** Bytes that are not UTF-8 stay as they were written. */
function decodeBytes(run: Sql, mark: string): Sql {
  const text = `try_validate_utf8(string(unhex(replace(${run}, ${literal(mark)}))))`;
  return `IF(NOT contains(${text}, ${literal('\ufffd')}), ${text}, ${run})`;
}

const HEX = '[0-9a-fA-F]';
const ESCAPE = raw`[^\\]++|(?:\\x${HEX}{2})++|(?:\\u${HEX}{4})++|\\["\\/bfnrtv]?`;

/** Undoes the escapes of Apache, nginx and JSON in each of a list of texts. */
export const unescapeAll = (texts: Sql): Sql =>
  `transform(${texts}, item -> IF(contains(item, '\\\\'), ${byPieces(
    'item',
    ESCAPE,
    (piece) => `CASE
      WHEN NOT startswith(${piece}, '\\\\') OR ${piece} = '\\\\' THEN ${piece}
      WHEN startswith(${piece}, '\\\\x') THEN ${decodeBytes(piece, '\\x')}
      WHEN startswith(${piece}, '\\\\u') THEN decode(unhex(replace(${piece}, '\\\\u')), 'UTF-16BE')
      ELSE translate(substr(${piece}, 2), 'bfnrtv', ${literal('\b\f\n\r\t\v')}) END`,
  )}, item))`;

export const decodePercent = (text: Sql): Sql =>
  `IF(contains(${text}, '%'), ${byPieces(
    text,
    `(?:%${HEX}{2})++|%|[^%]++`,
    (piece) => `IF(startswith(${piece}, '%') AND ${piece} != '%', ${decodeBytes(piece, '%')}, ${piece})`,
  )}, ${text})`;

const ID_SEGMENT = raw`(?<![^/])(?:\d++|${HEX}{8}(?:-${HEX}{4}){3}-${HEX}{12}|${HEX}{16,}+)(?![^/])`;

export const routeOf = (path: Sql): Sql => `regexp_replace(${path}, ${literal(ID_SEGMENT)}, ':id')`;
