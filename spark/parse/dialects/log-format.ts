// A server's own LogFormat or log_format. Its pattern matches where the reader's first try at each value succeeds.
import { NANOS } from '../../../formats/values';
import { compileLogFormat } from '../../../formats/web/log-format';
import { startOf } from '../../../formats/web/log-format-slots';
import type { Slot } from '../../../formats/web/log-format-slots';
import type { Dialect, DialectSetup, OwnColumn, SqlEntry } from '../dialect';
import type { Sql } from '../sheet';
import { compilePatterns, fixed, ownColumnsOf, QUOTED } from './line-pattern';
import type { LinePattern, Take } from './line-pattern';

const raw = String.raw;

/** strftime has several letters for some pieces. */
const SAME_PIECE: Record<string, string> = { B: 'b', h: 'b', e: 'd', k: 'H', l: 'I', P: 'p', Z: 'z' };

function spellingOf({ pattern, spaced, role, field }: Slot, stop: string, escaped: boolean): string {
  if (pattern) return `(?>${pattern.source})`;
  if (stop[0] === '"') return escaped ? QUOTED : raw`[^"\\]*+`;
  if (role === 'request' && stop[0] === ' ') return raw`[A-Z]++ [^ "\\]++ HTTP/[^ "\\]++|-`;
  const goesOn = stop ? `(?!${fixed(stop)})` : '';
  const letter = `${goesOn}${spaced ? raw`[^"\\]` : raw`[^ "\\]`}`;
  const value = stop[0] === ' ' ? `(?:, | : |${letter})*+(?<! :)` : `(?:${goesOn}(?:, | : )|${letter})*+`;
  return field === 'user' ? `""|${value}` : value;
}

function takeOf({ id, name, role, field }: Slot): Take {
  if (field) return id === 'query_with_mark' ? { role: 'marked-query' } : { role: 'text', name: field };
  if (!role) return { role: 'own', name };
  if (role === 'time-piece') return { role: 'piece', name: SAME_PIECE[id[1]] ?? id[1] };
  if (role === 'method') return { role: 'text', name: role };
  if (role === 'client') return { role, name };
  return { role: role === 'path' ? 'target' : (role as Take['role']) };
}

function patternOf({ layouts, environment }: DialectSetup): LinePattern {
  const { slots, end, escaped } = compileLogFormat(layouts.find(Boolean)?.choice.settings as string);
  const hasTime = slots.some(({ role }) => role === 'epoch' || role?.endsWith('-time'));
  const takes: Take[] = [];
  const groups = slots.map((slot, at) => {
    const next = slots[at + 1];
    const spelling = spellingOf(slot, next ? next.before || startOf(next) : end.trimEnd(), escaped);
    const take = takeOf(slot);
    const isSpare =
      take.role === 'piece' &&
      (hasTime || takes.some(({ role, name }) => role === 'piece' && name === take.name));
    if (!isSpare) takes.push(take);
    return `${fixed(slot.before)}(${isSpare ? '?:' : ''}${spelling})`;
  });
  return {
    source: `${groups.join('')}${fixed(end.trimEnd())} *+`,
    takes,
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
