// Gets the format string out of whatever was copied from a server's configuration.
import { SluiceError } from '../../core/api/errors';

export interface FormatText {
  server: 'apache' | 'nginx';
  format: string;
  /** False for nginx's `escape=none`. */
  escaped: boolean;
}

const COMMON = '%h %l %u %t "%r" %>s %b';
const COMBINED = `${COMMON} "%{Referer}i" "%{User-Agent}i"`;
const NAMED_FORMATS = new Map([
  ['common', COMMON],
  ['combined', COMBINED],
  ['vhost_combined', `%v:%p ${COMBINED}`],
  ['combinedio', `${COMBINED} %I %O`],
]);

export const badFormat = (cause: string): SluiceError => new SluiceError('usage', `The log format ${cause}`);

interface Argument {
  text: string;
  quote: string;
}

const undoEscapes = (text: string): string =>
  text.replace(/\\(["'\\t])/g, (_, letter: string) => (letter === 't' ? '\t' : letter));

/** Splits a directive as both servers do, up to its `;`. Null if a quote is left open. */
function argumentsOf(text: string): Argument[] | null {
  const found: Argument[] = [];
  const pieces = /#.*|"((?:[^"\\]|\\[^])*)"|'((?:[^'\\]|\\[^])*)'|[^\s;"'][^\s;]*|\S/g;
  for (const [piece, double, single] of text.matchAll(pieces)) {
    if (piece === '"' || piece === "'") return null;
    if (piece === ';' || piece[0] === '#') continue;
    const inner = double ?? single;
    found.push({ text: undoEscapes(inner ?? piece), quote: inner === undefined ? '' : piece[0] });
  }
  return found;
}

function fromDirective(keyword: string, text: string): FormatText {
  const found = argumentsOf(text);
  if (!found) throw badFormat('has a quote that is never closed.');
  if (found.some((one) => !one.quote && /^(?:LogFormat|log_format)$/i.test(one.text))) {
    throw badFormat('holds several directives. Give only the one that wrote this log.');
  }
  if (keyword !== 'log_format') {
    const format = found[keyword === 'customlog' ? 1 : 0]?.text ?? '';
    return { server: 'apache', format: NAMED_FORMATS.get(format) ?? format, escaped: true };
  }
  const isPiece = (one: Argument, at: number): boolean =>
    one.text.includes('$') ||
    (at === 0 ? one.quote !== '' && /\W/.test(one.text) : !/^escape=/.test(one.text));
  const format = found.filter(isPiece).map((one) => one.text);
  return {
    server: 'nginx',
    format: format.join(''),
    escaped: !found.some((one) => one.text === 'escape=none'),
  };
}

/** Whether the quotes belong to the configuration, not to the log, although the keyword was left out. */
function isQuotedAsDirective(text: string): boolean {
  const found = argumentsOf(text) ?? [];
  const quoted = found.filter((one) => one.quote);
  if (quoted.length === 0 || found.some((one) => !one.quote && !/^(?:escape=)?[\w-]+$/.test(one.text)))
    return false;
  if (quoted.length === 1) return quoted[0].text.split(/[%$]/).length > 2;
  return quoted.every((one) => one.quote === "'") || /;$|\n/.test(text);
}

export function readFormatText(pasted: string): FormatText {
  let text = pasted.replace(/\\\r?\n/g, '').trim();
  // A stock configuration has the directive commented out.
  if (/^#\s*log_?format\s/i.test(text)) text = text.replace(/^[ \t]*#/gm, '').trim();
  text = text.replace(/^(?:#.*\n\s*)+/, '');
  if (text === '') throw badFormat('is empty.');
  if (/^ErrorLogFormat\s/i.test(text))
    throw badFormat('is an ErrorLogFormat; only access logs can be described.');
  if (/^log-format\s/.test(text)) {
    throw badFormat('is HAProxy’s. Its standard logs are detected; describe any other in a format file.');
  }
  const keyword = /^(?:LogFormat|CustomLog|log_format)(?=\s|$)/i.exec(text)?.[0];
  if (keyword) return fromDirective(keyword.toLowerCase(), text.slice(keyword.length));
  const server = /\$\{?[a-z]/i.test(text) ? 'nginx' : 'apache';
  if (isQuotedAsDirective(text)) return fromDirective(server === 'nginx' ? 'log_format' : 'logformat', text);
  return { server, format: NAMED_FORMATS.get(text) ?? undoEscapes(text), escaped: true };
}
