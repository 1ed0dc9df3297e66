// What follows the timestamp in the default patterns of common loggers.
import { levelOf, levelOfLetter } from '../../core/fields/levels';
import type { Entry } from '../entry';
import type { Step } from '../template';
import { present, wholeOrText } from '../values';

/** The most specific first. A space stands for any run of spaces and tabs. The message follows. */
export const LOGGER_PATTERNS = [
  ' {level} {pid} --- [{application}] [{thread}] {logger} : ', // Spring Boot
  ' {level} {pid} --- [{thread}] {logger} : ',
  ' {level} [{thread}] {logger} : ',
  ' {level} [{thread}] {logger} - ', // Log4j and Logback
  ' {level} [{thread}] {logger}: ',
  ' [{thread}] {level} {logger} - ',
  ' [{thread}] {level} {logger} -- ',
  ' [{level}] [{thread}] {logger} - ',
  ' {level} [{logger}] ({thread}) ', // WildFly and Quarkus
  ' {level} [{thread}] ',
  ' [{pid}] {level}: ', // PostgreSQL
  ' [{pid}] [{level}] ', // Gunicorn
  ' [{thread}] {level} ',
  ' - {logger} - {level} - ', // Python
  ' - {level} - ',
  ' | {level} | {logger} - ', // Loguru
  ' | {level} | ',
  '|{level}|{logger}|', // NLog
  ' {logger}.{level}: ', // Monolog
  ' #{pid}] {level} -- : ', // Ruby
  ' #{pid}] {level} -- {logger}: ',
  ' {pid} {tid} {letter} {logger}: ', // Android
  ' {pid} {tid} {letter} {logger} : ',
  ': {level}/{process}] ', // Celery
  ' {level} {logger}] ', // env_logger
  ' {tid} {source}] ', // glog
  ' {tid} [{level}] ', // MySQL
  ' [{level}] ',
  ' {level} {logger} - ',
  ' {level} {logger}: ', // Spark
  ' {level} - ',
  ' {level}: ',
  ' {level} ',
  ' {logger} {level} ',
];

const escape = (text: string): string => text.replace(/[^\w ]/g, '\\$&').replaceAll(' ', '[ \\t]+');

function valuePattern(name: string, previous: string, next: string): string {
  if (name === 'level') return '[A-Za-z]{1,13}|[1-6]0|-';
  if (name === 'letter') return '[VDIWEF]';
  if (name === 'pid' || name === 'tid') return '\\d{1,20}';
  if (name === 'source') return '[^\\s\\]]{1,200}:\\d{1,7}';
  if (/[[(]$/.test(previous)) return `[^\\${next}]+`;
  // Rust and C++ put `::` inside a name.
  if (next === ':') return '[^\\s:]+(?:::[^\\s:]+){0,20}';
  return next === ' ' ? '[^ \\t]+' : `[^ \\t\\${next}]+`;
}

export class LoggerPattern {
  private readonly names: string[];
  private readonly pattern: RegExp;

  constructor(layout: string) {
    const pieces = layout.split(/\{(\w+)\}/);
    this.names = pieces.filter((_, at) => at % 2 === 1);
    const source = pieces.map((piece, at) =>
      at % 2 ? `(${valuePattern(piece, pieces[at - 1], pieces[at + 1][0])})` : escape(piece),
    );
    this.pattern = new RegExp(`${source.join('')}[ \\t]*`, 'y');
  }

  /** Null unless the line has this layout at `at`, with a real level where it asks for one. */
  match(line: string, at: number): RegExpExecArray | null {
    this.pattern.lastIndex = at;
    const part = this.pattern.exec(line);
    const word = part?.[this.names.indexOf('level') + 1] ?? '';
    return !this.names.includes('level') || word === '-' || levelOf(word) ? part : null;
  }

  /** Whether the level is unmistakable, which is what learning counts. */
  isClear(part: RegExpExecArray): boolean {
    return (
      !this.names.includes('level') ||
      /^(?!config|log|note|fine)[A-Za-z]/.test(part[this.names.indexOf('level') + 1])
    );
  }

  fill(entry: Entry, part: RegExpExecArray): void {
    this.names.forEach((name, at) => {
      const text = part[at + 1];
      if (name === 'level') entry.level = levelOf(text) ?? entry.level;
      else if (name === 'letter') entry.level = levelOfLetter(text);
      else entry.keep(name, name === 'pid' || name === 'tid' ? wholeOrText(text) : present(text.trim()));
    });
  }

  /**
   * The steps for the values of a match, from where the time ends, and the fixed text after them.
   * Null where the kernel's `bare` would also fit what this layout does not: text in place of digits,
   * or a zone in place of a first value.
   */
  steps(part: RegExpExecArray, timeEnd: number): { steps: Step[]; end: string } | null {
    if (this.names.some((name) => /^(?:pid|tid|letter|source)$/.test(name))) return null;
    const { indices } =
      Object.assign(new RegExp(this.pattern, 'dy'), { lastIndex: part.index }).exec(part.input) ?? {};
    const steps: Step[] = [];
    let at = timeEnd;
    for (const [index, name] of this.names.entries()) {
      const [from, to] = indices?.[index + 1] ?? [at, at];
      const before = part.input.slice(at, from);
      if (/[\s"]/.test(part[index + 1]) || (index === 0 && name !== 'level' && before.trim() === ''))
        return null;
      steps.push(
        name === 'level' ? { before, scan: 'bare', role: 'level' } : { before, scan: 'bare', field: name },
      );
      at = to;
    }
    return { steps, end: part.input.slice(at, part.index + part[0].length) };
  }
}

const compiled = new Map<string, LoggerPattern>();

export function loggerPattern(text: string): LoggerPattern {
  const pattern = compiled.get(text) ?? new LoggerPattern(text);
  compiled.set(text, pattern);
  return pattern;
}
