// Turns a format string into fixed text and variables. Apache's directives take the names of nginx's variables.
import { expandStrftime, STRFTIME } from '../../core/time/strftime';
import { badFormat } from './log-format-text';
import type { FormatText } from './log-format-text';

export interface Variable {
  /** The fixed text before it. */
  before: string;
  /** What it is, in nginx's words where there are any. A piece of a time is `%` and its letter. */
  id: string;
  /** The column that keeps it, unless it becomes a standard field. */
  name: string;
}

export interface Parts {
  variables: Variable[];
  end: string;
}

const APACHE_LETTERS: Record<string, string> = {
  a: 'remote_addr',
  A: 'server_addr',
  b: 'body_bytes_sent',
  B: 'body_bytes_sent',
  D: 'request_time_us',
  f: 'filename',
  h: 'remote_host',
  H: 'server_protocol',
  I: 'bytes_received',
  k: 'keepalive_requests',
  l: 'ident',
  L: 'log_id',
  m: 'request_method',
  O: 'bytes_sent',
  p: 'port',
  P: 'pid',
  q: 'query_with_mark',
  r: 'request',
  R: 'handler',
  s: 'original_status',
  S: 'bytes_transferred',
  T: 'seconds',
  u: 'remote_user',
  U: 'uri',
  v: 'server_name',
  V: 'host',
  X: 'connection_status',
  '^FB': 'first_byte_us',
};
const APACHE_VARIANTS: Record<string, string> = {
  'T:ms': 'request_time_ms',
  'T:us': 'request_time_us',
  'a:c': 'peer',
  'h:c': 'peer',
  'p:remote': 'remote_port',
  'P:tid': 'tid',
  'P:hextid': 'tid',
};
const APACHE_DIRECTIVE = /%(?:%|([<>!\d,]*)(?:\{([^}]*)\})?([<>]?)(\^[A-Za-z]{2}|[^]?))/g;

class PartsBuilder implements Parts {
  variables: Variable[] = [];
  end = '';

  add(id: string, name = id): void {
    this.variables.push({ before: this.end, id, name });
    this.end = '';
  }

  /** Calls `take` for each match, and keeps the text between them as fixed. */
  scan(text: string, pattern: RegExp, take: (match: RegExpMatchArray) => void): void {
    let from = 0;
    for (const match of text.matchAll(pattern)) {
      this.end += text.slice(from, match.index);
      from = (match.index ?? 0) + match[0].length;
      if (match[0] === '%%') this.end += '%';
      else take(match);
    }
    this.end += text.slice(from);
  }
}

function addApacheTime(parts: PartsBuilder, argument: string): void {
  const format = expandStrftime(argument.replace(/^(?:begin|end)(?::|$)/, ''));
  if (format === '') {
    parts.end += '[';
    parts.add('time_local');
    parts.end += ']';
  } else if (format === 'sec') parts.add('%s');
  else if (/^[mu]sec$/.test(format)) parts.add('msec', format);
  else if (/^[mu]sec_frac$/.test(format)) parts.add('%f');
  else if (/^%Y-%m-%d[T ]%H:%M:%S%z$/.test(format)) parts.add('time_iso8601');
  else {
    parts.scan(format, /%.?/g, ([piece]) => {
      if (!STRFTIME.has(piece[1])) throw badFormat(`has ${piece} in a time, which Sluice cannot read.`);
      parts.add(piece);
    });
  }
}

function addApache(parts: PartsBuilder, [whole, flags, argument, lateFlag, letter]: RegExpMatchArray): void {
  if (letter === 't') addApacheTime(parts, argument ?? '');
  else if (letter === 's' && (flags + lateFlag).includes('>')) parts.add('status');
  else if (letter === 'i' && argument)
    parts.add(`http_${argument.toLowerCase().replaceAll('-', '_')}`, argument);
  else if (argument && /^(?:[oenCxc]|\^t[io])$/.test(letter)) parts.add(`apache_${letter}`, argument);
  else if (letter in APACHE_LETTERS)
    parts.add(APACHE_VARIANTS[`${letter}:${argument}`] ?? APACHE_LETTERS[letter]);
  else if (letter === '{') throw badFormat('has a "%{" that is never closed.');
  else if (/^[ioenCx]$/.test(letter))
    throw badFormat(`has "${whole}" without a name, as in %{Name}${letter}.`);
  else throw badFormat(`has "${whole}", which is no Apache directive.`);
}

export function partsOf({ server, format }: FormatText): Parts {
  const parts = new PartsBuilder();
  if (server === 'apache') {
    if (format.includes('\\n'))
      throw badFormat('has a line break; only one line for each request can be read.');
    parts.scan(format, APACHE_DIRECTIVE, (match) => addApache(parts, match));
  } else {
    // $uri$is_args$args is the usual way to write the whole target.
    const text = format.replace(/\$(?:document_)?uri\$is_args\$(?:args|query_string)\b/g, '$$uri_with_args');
    parts.scan(text, /\$(?:\{(\w+)\}|(\w+)|\{)/g, ([, braced, bare]) => {
      if (!braced && !bare) throw badFormat('has a "${" that is never closed.');
      parts.add((braced ?? bare).toLowerCase());
    });
  }
  if (parts.variables.length === 0) {
    throw badFormat(
      'has no Apache directive such as %h and no nginx variable such as $remote_addr. ' +
        'In a shell, put it in single quotes.',
    );
  }
  if (/[\r\n]/.test(format)) throw badFormat('has a line break; only one line for each request can be read.');
  return parts;
}
