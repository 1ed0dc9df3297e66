import { Minus, X } from 'lucide-react';
import { useEffect, useState } from 'react';
import type { KeyboardEvent, ReactElement } from 'react';
import { excludes, hasTerm, navigate, toggleTerm } from '../../actions/navigation';
import { IconButton } from '../../controls/buttons';
import { useAnswer } from '../../state/use-answer';
import { useLog, useOpenLog } from '../../state/use-log';
import { valueTerms } from '../../text/clauses';
import { formatCount } from '../../text/quantities';
import { STATUS_NAMES } from '../../../core/fields/statuses';
import { fieldTitle, formatValue, toneOf } from '../../text/values';

const SHORT_LIST = 6;
const LONG_LIST = 25;

/** One stop for Tab in each facet; the arrows walk its values. */
function walkValues(event: KeyboardEvent): void {
  const item = (event.target as Element).closest('li');
  const next = { ArrowDown: item?.nextElementSibling, ArrowUp: item?.previousElementSibling }[event.key];
  if (!next) return;
  event.preventDefault();
  next.querySelector('button')?.focus();
}

export function Facet({ field, onRemove }: { field: string; onRemove(): void }): ReactElement {
  const log = useOpenLog();
  const zone = useLog((state) => state.zone);
  const [limit, setLimit] = useState(SHORT_LIST);
  const {
    value: answer,
    failure,
    isBehind,
  } = useAnswer(
    `facet ${field}`,
    'group',
    { by: [field], zone, measures: ['count'], limit, skipMissing: true },
    ['limit', 'zone'],
  );
  // While the next answer is awaited the list keeps its height, so that nothing below it jumps.
  const [lines, setLines] = useState(3);
  const groups = answer?.groups;
  useEffect(() => groups && setLines(Math.max(1, groups.length)), [groups]);

  const title = fieldTitle(field);
  const tabulate = (): void =>
    navigate(log, { tab: 'clients', clients: { by: field, sort: 'count', reverse: false, limit: 0 } });

  return (
    <section
      className="facet"
      data-facet={field}
      aria-label={title}
      aria-busy={isBehind || (!answer && !failure)}
    >
      <div className="facet-head">
        <h2 className="clip">{title}</h2>
        <IconButton icon={X} label={`Remove the ${title} facet`} onClick={onRemove} />
        {answer && answer.total > SHORT_LIST && (
          <button
            className="text-button"
            onClick={() => setLimit(limit === SHORT_LIST ? LONG_LIST : SHORT_LIST)}
          >
            {limit === SHORT_LIST ? 'more' : 'fewer'}
          </button>
        )}
        {answer && answer.total > SHORT_LIST && (
          <button className="text-button" title="Show every value in a table" onClick={tabulate}>
            all {formatCount(answer.total)}
          </button>
        )}
      </div>
      <ul onKeyDown={walkValues}>
        {groups?.map(({ key: [value], count }, at) => {
          const text = formatValue(field, value, zone);
          const term = (exclude: boolean): string => valueTerms(field, value, zone, exclude);
          return (
            <li key={String(value)} className="facet-row">
              <button
                className="facet-value"
                tabIndex={at === 0 ? 0 : -1}
                title={`${text}\nClick to keep, Alt-click to exclude`}
                aria-pressed={hasTerm(log.state, term(false))}
                onClick={(click) => toggleTerm(log, term(excludes(click)))}
                onKeyDown={(key) => {
                  if (key.key !== 'Enter' || !excludes(key)) return;
                  key.preventDefault();
                  toggleTerm(log, term(true));
                }}
              >
                <i
                  style={{ width: `${(100 * count) / groups[0].count}%` }}
                  data-tone={toneOf(field, value)}
                />
                <span className="clip">
                  <bdi className={toneOf(field, value)}>{text || '""'}</bdi>
                  {field === 'status' && <small>{STATUS_NAMES[text]}</small>}
                </span>
                <span className="count">{formatCount(count)}</span>
              </button>
              <IconButton
                icon={Minus}
                label={`Exclude ${text}`}
                tabIndex={-1}
                onClick={() => toggleTerm(log, term(true))}
              />
            </li>
          );
        })}
        {groups?.length === 0 && <li className="facet-note">No values</li>}
        {failure && <li className="facet-note bad">{failure.message}</li>}
        {!answer &&
          !failure &&
          Array.from({ length: lines }, (_, at) => (
            <li key={at} className="facet-row">
              <span className="bone" />
            </li>
          ))}
      </ul>
    </section>
  );
}
