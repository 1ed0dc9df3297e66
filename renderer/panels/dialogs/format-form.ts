import type { ReadOptions } from '../../../core/api/options';
import type { DateOrder } from '../../../core/time/date-order';
import type { DurationUnit } from '../../../core/time/durations';

/** The kinds of user-defined format, each with the option that it sets. */
export const OWN_FORMATS = {
  '+logFormat': { option: 'logFormat', title: "Paste the server's LogFormat or log_format" },
  '+formatText': { option: 'formatText', title: 'Write a format' },
  '+formatFile': { option: 'format', title: 'Use a format file' },
  '+parser': { option: 'parser', title: 'Use a parser module' },
} as const;

export type OwnFormat = keyof typeof OWN_FORMATS;

export const isOwnFormat = (choice: string): choice is OwnFormat => choice in OWN_FORMATS;

/** What the dialog holds. Text typed for one choice is kept while the user tries another. */
export interface FormatForm extends Record<OwnFormat, string> {
  /** A built-in format, one of `OWN_FORMATS`, or empty to detect. */
  choice: string;
  encoding: string;
  durationUnit: string;
  dateOrder: string;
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
    dateOrder = '',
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
    choice: own || format,
    encoding,
    durationUnit,
    dateOrder,
    logZone,
    '+logFormat': logFormat,
    '+formatFile': formatFile,
    '+parser': parser,
    '+formatText': formatText ?? JSON.stringify(STARTER, null, 2),
  };
}

/** Null while the chosen format still lacks its text or file. */
export function optionsOf(form: FormatForm): ReadOptions | null {
  const { choice, encoding, durationUnit, dateOrder, logZone } = form;
  if (isOwnFormat(choice) && !form[choice].trim()) return null;
  const options: ReadOptions = {
    ...(isOwnFormat(choice) ? { [OWN_FORMATS[choice].option]: form[choice] } : { format: choice }),
    encoding: encoding.trim(),
    durationUnit: durationUnit as DurationUnit,
    dateOrder: dateOrder as DateOrder,
    logZone: logZone.trim(),
  };
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value));
}
