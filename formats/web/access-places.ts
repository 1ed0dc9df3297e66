// What can be a client or a virtual host. Text that another program put in front of a line must pass for neither.
import { levelOf } from '../../core/fields/levels';
import { isAddress, isAddressList, isDomain } from './addresses';

const NAME = /^(?=.*[a-z_*])[\w.*~\u0080-\uffff-]+(?::\d+)?$/i;
/** No address or name holds these. Brackets stand only around IPv6. */
const PUNCTUATION = /[\t"|=<>(){}]|^\[[^\]:]*\]|.\[/;
const TIMESTAMP = /^\d{9,}(?:\.\d+)?,|^\[?\d{4}[-/]\d\d[-/]\d\d|^\[?\d\d:\d\d:\d\d(?![:\da-f])/;
/** As grep writes them: `access.log:` or `17:` before a match, and `access.log-17-` before a line beside one. */
const FILE_OR_LINE = /^(?:[^:]*[g-z][^:]*:(?:\d+:)?|\d+:(?=\d+\.)|.*log(?:\.\w+)*-(?:\d+-)?(?=[\d.]{7,}$))/i;

function followsFileName(text: string): boolean {
  const prefix = text.length < 600 ? FILE_OR_LINE.exec(text)?.[0] : undefined;
  if (prefix === undefined) return false;
  const rest = text.slice(prefix.length);
  // Four characters before a colon may be the first group of an IPv6 address.
  if (rest.includes('::') && prefix.length <= 5) return false;
  return isAddressList(rest) || /[/\\]|(?:\b|_)(?:log|txt|gz)\b/.test(prefix);
}

/** Servers log whatever name a client's address resolves to, so this refuses only what is plainly something else. */
export const mayBeClient = (text: string): boolean =>
  isAddress(text) || !(PUNCTUATION.test(text) || TIMESTAMP.test(text) || followsFileName(text));

export const mayBeHost = (text: string): boolean =>
  text === '-' ||
  isAddress(text) ||
  (text.length < 300 && NAME.test(text) && !levelOf(text) && !/^std(?:out|err)$/.test(text));

/** For a client and its peer, where two words could as well be a prefix and a client. */
export const isPlainlyClient = (text: string): boolean =>
  isAddressList(text) || isDomain(text) || /^(?:-$|unknown\b|localhost$)/.test(text);
