import ipaddr from 'ipaddr.js';
import { parseNetwork } from '../../core/filter/network';
import { literal } from '../sql-text';
import { matches } from './columns';

const ANY_OCTET = String.raw`25[0-5]|2[0-4]\d|1?\d?\d`;

/** The lowest and highest value of each byte of a network's addresses. */
const byteRanges = (bytes: number[], bits: number): [low: number, high: number][] =>
  bytes.map((byte, at) => {
    const free = 0xff >> Math.min(8, Math.max(0, bits - at * 8));
    return [byte & ~free, byte | free];
  });

function ipv4Pattern(bytes: number[], bits: number): string {
  const octets = byteRanges(bytes, bits).map(([low, high]) =>
    high - low === 0xff ? ANY_OCTET : Array.from({ length: high - low + 1 }, (_, i) => low + i).join('|'),
  );
  return String.raw`\A(?:::[fF]{4}:)?${octets.map((choices) => `0*(?:${choices})`).join('\\.')}\z`;
}

const GROUPS = '(?:[0-9a-f]{1,4}(?::[0-9a-f]{1,4}){0,7})?';
const DOTTED = String.raw`(?<=:)(?:0*(?:${ANY_OCTET})\.){3}0*(?:${ANY_OCTET})\z`;

/** Gives `use` a name for a value, which SQL has no other way to do inside an expression. */
const named = (name: string, value: string, use: string): string =>
  `exists(array(${value}), ${name} -> ${use})`;

/** Spells the address out as 32 hex digits, which compare as its number does. */
function inIpv6Network(text: string, bytes: number[], bits: number): string {
  const [low, high] = [0, 1].map((end) =>
    Buffer.from(byteRanges(bytes, bits).map((range) => range[end])).toString('hex'),
  );
  const replaced = (from: string, pattern: string, by: string): string =>
    `regexp_replace(${from}, ${literal(pattern)}, ${by})`;
  // ::1.2.3.4 is an old way to write ::ffff:1.2.3.4.
  const bare = replaced(replaced(`lower(${text})`, '%[0-9a-z]+\\z', "''"), '\\A::(?=\\d+\\.)', "'::ffff:'");
  const octets = [1, 2, 3, 4].map((part) => `int(split_part(substring_index(_bare, ':', -1), '.', ${part}))`);
  const hex = replaced('_bare', DOTTED, `format_string('%02x%02x:%02x%02x', ${octets.join(', ')})`);
  const digits = (half: number): string =>
    `array_join(transform(array_remove(split(split_part(_hex, '::', ${half}), ':'), ''), _group -> lpad(_group, 4, '0')), '')`;
  const isWhole = `IF(contains(_hex, '::'), length(_head || _tail) < 32, length(_head) = 32)`;
  const isInside = `rpad(_head, 32 - length(_tail), '0') || _tail BETWEEN '${low}' AND '${high}'`;
  const isValid = matches('_hex', `\\A${GROUPS}(?:::${GROUPS})?\\z`);
  const test = named('_head', digits(1), named('_tail', digits(2), `${isWhole} AND ${isInside}`));
  return `(contains(${text}, ':') AND ${named('_bare', bare, named('_hex', hex, `${isValid} AND ${test}`))})`;
}

/** The SQL version of `parseNetwork`. */
export function inNetwork(text: string, network: string): string {
  if (!parseNetwork(network)) return 'false';
  const [base, bits] = ipaddr.parseCIDR(network);
  const bytes = base.toByteArray();
  return base.kind() === 'ipv6' ? inIpv6Network(text, bytes, bits) : matches(text, ipv4Pattern(bytes, bits));
}
