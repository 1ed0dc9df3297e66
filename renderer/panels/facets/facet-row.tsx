import { useEffect, useState } from 'react';
import type { KeyboardEvent, ReactElement, ReactNode } from 'react';
import type { Failure } from '../../../core/api/errors';
import { excludes } from '../../actions/navigation';
import { formatCount } from '../../text/quantities';
import type { Tone } from '../../text/values';

interface RowProps {
  text: string;
  /** Follows the text, in small letters. */
  name?: string;
  tone?: Tone;
  count: number;
  /** The count that would fill the row. */
  most: number;
  isFirst: boolean;
  isKept?: boolean;
  onChoose(exclude: boolean): void;
}

export function FacetRow({
  text,
  name,
  tone,
  count,
  most,
  isFirst,
  isKept,
  onChoose,
}: RowProps): ReactElement {
  return (
    <li className="facet-row">
      <button
        className="facet-value"
        tabIndex={isFirst ? 0 : -1}
        title={`${text}\nClick to keep, Alt-click to exclude`}
        aria-pressed={isKept}
        onClick={(click) => onChoose(excludes(click))}
        onKeyDown={(key) => {
          if (key.key !== 'Enter' || !excludes(key)) return;
          key.preventDefault();
          onChoose(true);
        }}
      >
        <i style={{ width: `${(100 * count) / most}%` }} data-tone={tone} />
        <span className="clip">
          <bdi className={tone}>{text || '""'}</bdi>
          {name && <small>{name}</small>}
        </span>
        <span className="count">{formatCount(count)}</span>
      </button>
      <button
        className="icon-button"
        aria-label={`Exclude ${text}`}
        title={`Exclude ${text}`}
        tabIndex={-1}
        onClick={() => onChoose(true)}
      />
    </li>
  );
}

/** One stop for Tab in each facet; the arrows walk its values. */
function walkValues(event: KeyboardEvent): void {
  const item = (event.target as Element).closest('li');
  const next = { ArrowDown: item?.nextElementSibling, ArrowUp: item?.previousElementSibling }[event.key];
  if (!next) return;
  event.preventDefault();
  next.querySelector('button')?.focus();
}

interface RowsProps {
  rows: ReactNode[] | undefined;
  failure: Failure | undefined;
  nothing: string;
}

export function FacetRows({ rows, failure, nothing }: RowsProps): ReactElement {
  // While the next answer is awaited the list keeps its height, so that nothing below it jumps.
  const [lines, setLines] = useState(3);
  const count = rows?.length;
  useEffect(() => {
    if (count !== undefined) setLines(Math.max(1, count));
  }, [count]);
  return (
    <ul onKeyDown={walkValues}>
      {rows}
      {count === 0 && <li className="facet-note">{nothing}</li>}
      {failure && <li className="facet-note bad">{failure.message}</li>}
      {!rows &&
        !failure &&
        Array.from({ length: lines }, (_, at) => (
          <li key={at} className="facet-row">
            <span className="bone" />
          </li>
        ))}
    </ul>
  );
}
