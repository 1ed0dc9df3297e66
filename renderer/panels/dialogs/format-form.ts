import type { ReadOptions } from '../../../core/api/options';
import type { DurationUnit } from '../../../core/time/durations';

/** The ways of defining a format, each with the option that it sets. */
export const OWN_FORMATS = {
  '+logFormat': { option: 'logFormat', title: "Paste the server's LogFormat or log_format" },
  '+formatText': { option: 'formatText', title: 'Write a format' },
  '+formatFile': { option: 'format', title: 'Use a format file' },
  '+parser': { option: 'parser', title: 'Use a parser module' },
} as const;

export type OwnFormat = keyof typeof OWN_FORMATS;

export const isOwnFormat = (way: string): way is OwnFormat => way in OWN_FORMATS;

/** What the dialog holds. Text typed for one way is kept while the user tries another. */
export interface FormatForm extends Record<OwnFormat, string> {
  /** A built-in format, one of `OWN_FORMATS`, or empty to detect. */
  way: string;
  encoding: string;
  durationUnit: string;
  logZone: string;
}

const STARTER = { version: 1, name: 'My format', pattern: '^(?<message>.*)$', samples: [] };

export function formOf(options: ReadOptions): FormatForm {
  const {
    format = '',
    logFormat = '',
    formatText,
    parser = '',
    encoding = '',
    durationUnit = '',
    logZone = '',
  } = options;
  const formatFile = /[\\/.]/.test(format) ? format : '';
  const own = parser
    ? '+parser'
    : formatText
      ? '+formatText'
      : logFormat
        ? '+logFormat'
        : formatFile && '+formatFile';
  return {
    ...{ way: own || format, encoding, durationUnit, logZone },
    ...{ '+logFormat': logFormat, '+formatFile': formatFile, '+parser': parser },
    '+formatText': formatText ?? JSON.stringify(STARTER, null, 2),
  };
}

/** Null while the chosen way still lacks its text or file. */
export function optionsOf(form: FormatForm): ReadOptions | null {
  const { way, encoding, durationUnit, logZone } = form;
  if (isOwnFormat(way) && !form[way].trim()) return null;
  const options: ReadOptions = {
    ...(isOwnFormat(way) ? { [OWN_FORMATS[way].option]: form[way] } : { format: way }),
    ...{ encoding: encoding.trim(), durationUnit: durationUnit as DurationUnit, logZone: logZone.trim() },
  };
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value));
}
