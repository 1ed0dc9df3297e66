// What follows the timestamp in the default patterns of common loggers.
import type { Test } from '../template';
import { levelOf, levelOfLetter } from '../../core/fields/levels';
import type { Entry } from '../entry';
import { exactly } from '../templates/cutter';
import type { Cutter } from '../templates/cutter';
import { cutByPattern } from '../templates/regex-cuts';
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

  /** Cuts the match at `at`, and gives where it ends; null if the kernel cannot follow it. */
  cut(cut: Cutter, at: number, firstTest: Test | undefined): number | null {
    const path = cutByPattern(cut, this.pattern, at);
    for (const [index, { from, to }] of path?.groups.entries() ?? []) {
      const name = this.names[index];
      const text = cut.line.slice(from, to);
      if (name === 'level' && text !== '-') cut.give(from, to, { role: 'level', required: true });
      else if (name === 'level' || name === 'letter') cut.give(from, to, { test: exactly(text) });
      else {
        const decode = name === 'pid' || name === 'tid' ? 'digits' : 'trim';
        cut.give(from, to, { field: name, decode, test: index === 0 ? firstTest : undefined });
      }
    }
    return path && path.end;
  }

  get hasLevel(): boolean {
    return this.names.includes('level') || this.names.includes('letter');
  }
}

const compiled = new Map<string, LoggerPattern>();

export function loggerPattern(text: string): LoggerPattern {
  const pattern = compiled.get(text) ?? new LoggerPattern(text);
  compiled.set(text, pattern);
  return pattern;
}
