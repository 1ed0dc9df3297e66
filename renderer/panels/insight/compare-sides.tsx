import { useId, useState } from 'react';
import type { ReactElement } from 'react';
import { writeEquals, writeTimeRange } from '../../../core/filter/write';
import { MINUTE } from '../../../core/time/zone';
import { shownRange } from '../../actions/navigation';
import type { LogState } from '../../state/open-log';
import { useLog, useOpenLog } from '../../state/use-log';
import { boundsOf, readFilter, timeBounds, withTerms } from '../../text/clauses';
import { formatValue } from '../../text/values';

/** Each side is a filter, as typed. */
export interface Sides {
  before: string;
  after: string;
}

/** A chosen time range against the one before it; failing that the last two files, or the log's two halves. */
export function defaultSides(state: LogState): Sides {
  const { parsed, span, status, zone } = state;
  const others = parsed.clauses.filter((clause) => !boundsOf(clause, 'time'));
  const sides = (before: string, after: string): Sides => ({
    before: withTerms(others, before),
    after: withTerms(others, after),
  });
  const during = (from: number, to: number): string => writeTimeRange({ from, to }, zone);
  const range = timeBounds(parsed.clauses) && shownRange(state);
  if (range && span) {
    const { from, to } = range;
    return from > span.from
      ? sides(during(Math.max(span.from, 2 * from - to), from), during(from, to))
      : sides(during(from, to), during(to, 2 * to - from));
  }
  const files = status?.files.slice(-2).map(({ path }) => writeEquals('file', path)) ?? [];
  if (files.length === 2) return sides(files[0], files[1]);
  if (!span) {
    const middle = Math.ceil((status?.rows ?? 0) / 2);
    return sides(`line<=${middle}`, `line>${middle}`);
  }
  const unit = span.to - span.from > 10 * MINUTE ? MINUTE : 1000;
  const [from, middle, to] = [span.from, (span.from + span.to) / 2, span.to + unit - 1].map(
    (time) => Math.floor(time / unit) * unit,
  );
  return sides(during(from, middle), during(middle, to));
}

export function SideInput({
  title,
  filter,
  onChange,
}: {
  title: string;
  filter: string;
  onChange(filter: string): void;
}): ReactElement {
  const log = useOpenLog();
  const id = useId();
  const files = useLog(({ status }) => status?.files) ?? [];
  const current = useLog(({ view }) => view.filter);
  const [draft, setDraft] = useState({ of: filter, text: filter });
  const text = draft.of === filter ? draft.text : filter;
  const { mistake } = readFilter(filter, log.state);
  return (
    <div className="compare-side">
      <label htmlFor={id}>{title}</label>
      <input
        id={id}
        value={text}
        spellCheck={false}
        placeholder="A filter, such as a time range or a file"
        aria-invalid={mistake !== null}
        onChange={({ target }) => setDraft({ of: filter, text: target.value })}
        onBlur={() => text === filter || onChange(text)}
        onKeyDown={({ key }) => key === 'Enter' && onChange(text)}
      />
      {files.length > 1 && (
        <select
          aria-label={`${title}: a file`}
          value=""
          onChange={({ target }) => onChange(writeEquals('file', target.value))}
        >
          <option value="" hidden>
            File…
          </option>
          {files.map(({ path }) => (
            <option key={path} value={path}>
              {formatValue('file', path, 'UTC')}
            </option>
          ))}
        </select>
      )}
      <button
        className="button small"
        title={`Take the window’s filter as “${title}”`}
        disabled={!current}
        onClick={() => onChange(current)}
      >
        Use the filter
      </button>
      {mistake && (
        <p className="bad" role="alert">
          {mistake.reason}
        </p>
      )}
    </div>
  );
}
