// The levels, and every way that logs and filters spell them.

/** From least to most severe. */
export const LEVELS = ['trace', 'debug', 'info', 'warn', 'error', 'fatal'] as const;
export type Level = (typeof LEVELS)[number];

const LEVEL_SPELLINGS: Record<Level, string> = {
  trace: 'trace trc trce verbose vrb finest finer silly 10',
  debug: 'debug dbg dbug fine config 20',
  info: 'info inf information informational notice note log informationen información информация сведения 信息 情報 30',
  warn: 'warn wrn warning warnung avertissement advertencia предупреждение 警告 40',
  error: 'error fault err erro eror fail severe fehler erreur schwerwiegend ошибка 错误 エラー 50',
  fatal: 'fatal ftl fata crit critical alert emerg emergency panic dpanic kritisch critique 60',
};

/** Level names in lower case, with the numbers that pino and bunyan use. */
export const LEVEL_WORDS: ReadonlyMap<string, Level> = new Map(
  Object.entries(LEVEL_SPELLINGS).flatMap(([level, words]) =>
    words.split(' ').map((word): [string, Level] => [word, level as Level]),
  ),
);

export const levelOf = (word: string): Level | null => LEVEL_WORDS.get(word.toLowerCase()) ?? null;

// prettier-ignore
export const LETTERS: Record<string, Level> = { V: 'trace', T: 'trace', D: 'debug', I: 'info', W: 'warn', E: 'error', F: 'fatal' };

export const levelOfLetter = (letter: string): Level | null =>
  letter.length === 1 ? (LETTERS[letter] ?? null) : null;

/** By syslog severity, from 0 to 7. */
// prettier-ignore
export const SEVERITIES: readonly Level[] = ['fatal', 'fatal', 'fatal', 'error', 'warn', 'info', 'info', 'debug'];

export const isError = (status: number | null, level: Level | null): boolean =>
  (status !== null && status >= 400) || level === 'error' || level === 'fatal';
