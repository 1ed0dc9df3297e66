import { SluiceError } from '../core/api/errors';
import { KNOWN_FORMATS } from './catalogue';
import type { FormatGroups } from './learn/other-formats';
import { plain } from './plain';
import { CONTAINER_FORMATS, TEXT_FORMATS } from './text';
import type { TextFormat } from './text/text-format';
import { WEB_FORMATS } from './web';

/** The most specific first. */
export const DETECTED: TextFormat[] = [
  ...CONTAINER_FORMATS,
  ...KNOWN_FORMATS,
  ...WEB_FORMATS,
  ...TEXT_FORMATS,
];

export const FORMATS: TextFormat[] = [...DETECTED, plain];

export function formatNamed(name: string): TextFormat {
  const format = FORMATS.find((known) => known.name === name.toLowerCase());
  if (format) return format;
  const names = FORMATS.map((known) => known.name).sort();
  throw new SluiceError(
    'usage',
    `There is no format or format file "${name}". The formats are: ${names.join(', ')}.`,
  );
}

const named = (...names: string[]): TextFormat[] => names.map(formatNamed);

const REQUESTS = [...KNOWN_FORMATS, ...named('s3', 'combined', 'alb', 'elb', 'haproxy')];

/** Free text inside a field. It begins no rows, so unlike a line of a file it may learn any way to begin. */
const FIELD_TEXT: TextFormat = {
  ...formatNamed('app'),
  name: 'text',
  title: 'Free text in a field',
  learnAmongOthers: undefined,
};

/** The format that a `format` note names. */
export const notedFormat = (name: string): TextFormat =>
  name === FIELD_TEXT.name ? FIELD_TEXT : formatNamed(name);

export const OTHER_FORMATS: FormatGroups = {
  records: named('json'),
  requests: REQUESTS,
  lines: [...REQUESTS, ...named('nginx-error', 'apache-error', 'json', 'syslog', 'logfmt', 'ltsv')],
  text: formatNamed('app'),
  fieldText: FIELD_TEXT,
};
