// A server's own LogFormat or log_format. Its pattern matches the lines that the reader parses without backtracking.
import { escapeRegex } from '../../../core/text/escape-regex';
import { NANOS } from '../../../core/time/durations';
import { compileLogFormat } from '../../../formats/web/log-format';
import { startOf } from '../../../formats/web/log-format-slots';
import type { FormatSlot } from '../../../formats/web/log-format-slots';
import type { Dialect, DialectSetup, OwnColumn, SqlEntry } from '../dialect';
import type { Sql } from '../sheet';
import { compilePatterns, ownColumnsOf, QUOTED } from './line-pattern';
import type { Capture, LinePattern } from './line-pattern';

const raw = String.raw;

function valuePatternOf(
  { pattern, spaced, role, field }: FormatSlot,
  stop: string,
  escaped: boolean,
): string {
  if (pattern) return `(?>${pattern.source})`;
  if (stop[0] === '"') return escaped ? QUOTED : raw`[^"\\]*+`;
  if (role === 'request' && stop[0] === ' ') return raw`[A-Z]++ [^ "\\]++ HTTP/[^ "\\]++|-`;
  const notAtStop = stop ? `(?!${escapeRegex(stop)})` : '';
  const letter = `${notAtStop}${spaced ? raw`[^"\\]` : raw`[^ "\\]`}`;
  const value = stop[0] === ' ' ? `(?:, | : |${letter})*+(?<! :)` : `(?:${notAtStop}(?:, | : )|${letter})*+`;
  return field === 'user' ? `""|${value}` : value;
}

function captureOf({ id, name, role, field, piece }: FormatSlot): Capture {
  if (field) return id === 'query_with_mark' ? { role: 'marked-query' } : { role: 'text', name: field };
  if (!role) return { role: 'own', name };
  if (role === 'time-piece') return { role: 'piece', name: piece ?? id[1] };
  if (role === 'method') return { role: 'text', name: role };
  if (role === 'client') return { role, name };
  return { role: role === 'path' ? 'target' : (role as Capture['role']) };
}

function patternOf({ layouts, environment }: DialectSetup): LinePattern {
  const { slots, end, escaped } = compileLogFormat(layouts.find(Boolean)?.choice.settings as string);
  const hasTime = slots.some(({ role }) => role === 'epoch' || role?.endsWith('-time'));
  const captures: Capture[] = [];
  const groups = slots.map((slot, at) => {
    const next = slots[at + 1];
    const valuePattern = valuePatternOf(slot, next ? next.before || startOf(next) : end.trimEnd(), escaped);
    const capture = captureOf(slot);
    const isRedundant =
      capture.role === 'piece' &&
      (hasTime || captures.some(({ role, name }) => role === 'piece' && name === capture.name));
    if (!isRedundant) captures.push(capture);
    return `${escapeRegex(slot.before)}(${isRedundant ? '?:' : ''}${valuePattern})`;
  });
  return {
    source: `${groups.join('')}${escapeRegex(end.trimEnd())} *+`,
    captures,
    nanos: NANOS[environment.durationUnit ?? slots.find(({ unit }) => unit)?.unit ?? 'ms'],
    layouts: layouts.flatMap((layout, number) => (layout ? number : [])),
  };
}

export class LogFormatDialect implements Dialect {
  readonly learnsLater = false;
  private readonly patterns: LinePattern[];

  constructor(setup: DialectSetup) {
    this.patterns = [patternOf(setup)];
  }

  shapeOf(): Sql {
    return "''";
  }

  learn(): void {}

  recipeColumns(): OwnColumn[][] {
    return this.patterns.map(ownColumnsOf);
  }

  compile(entry: SqlEntry): void {
    compilePatterns(entry, this.patterns);
  }
}
