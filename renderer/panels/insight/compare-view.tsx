import { useState } from 'react';
import type { ReactElement } from 'react';
import type { Change, Comparison, Side } from '../../../core/api/insight';
import { writeEquals } from '../../../core/filter/write';
import { code } from '../../../core/text/insight-markdown';
import { formatRate } from '../../../core/text/insight-text';
import { navigate } from '../../actions/navigation';
import { Message, Waiting } from '../../controls/message';
import type { OpenLog } from '../../state/open-log';
import { useAnswer } from '../../state/use-answer';
import { useLog, useOpenLog } from '../../state/use-log';
import { readFilter } from '../../text/clauses';
import { countOf, formatCount, formatDuration, formatShare } from '../../text/quantities';
import { formatValue } from '../../text/values';
import { BarPair } from './causes';
import { SideInput, defaultSides } from './compare-sides';
import type { Sides } from './compare-sides';
import { bothFilters, CopyFinding } from './copy-finding';

/** The sides that the user has set, which last while the log is open. */
const chosenSides = new WeakMap<OpenLog, Sides>();

const sideText = ({ entries, errors, p95 }: Side, errorsKnown: boolean): string =>
  [
    countOf(entries, 'entry', 'entries'),
    errorsKnown ? `${formatShare(errors / entries)} errors` : 'errors unknown',
    ...(p95 === null ? [] : [`p95 ${formatDuration(p95)}`]),
  ].join(', ');

function listsOf({
  before,
  after,
  volume,
  errorRate,
  p95,
}: Comparison): { title: string; changes: Change[]; format(figure: number): string }[] {
  const perMinute = (rate: number): string => `${formatRate(rate)}/min`;
  return [
    { title: 'Error rate', changes: errorRate, format: formatShare },
    { title: 'p95', changes: p95, format: formatDuration },
    {
      title: 'Volume',
      changes: volume,
      format: before.perMinute && after.perMinute ? perMinute : formatCount,
    },
  ].filter(({ changes }) => changes.length > 0);
}

function Differences({ sides, comparison }: { sides: Sides; comparison: Comparison }): ReactElement {
  const log = useOpenLog();
  const { errorsKnown } = log.state;
  const { by, before, after, newErrors } = comparison;
  if (before.entries === 0 || after.entries === 0)
    return (
      <Message kind="nothing" title={`No entries match “${before.entries === 0 ? 'Before' : 'After'}”`} />
    );
  const lists = listsOf(comparison);
  const show = (side: string, term: string): void =>
    navigate(log, { filter: bothFilters(side, term), tab: 'lines' });
  const errorsOf = (term: string): string => `is:error ${term}`;
  const figures = (): string[] => [
    `Before (${code(sides.before)}): ${sideText(before, errorsKnown)}`,
    `After: ${sideText(after, errorsKnown)}`,
    ...newErrors.map(({ label, count }) => `New error ${code(label)}: ${countOf(count, 'time')}`),
    ...lists.flatMap(({ title, changes, format }) =>
      changes.map(
        (change) =>
          `${title} of ${code(String(change.value))}: ${format(change.before)} → ${format(change.after)}`,
      ),
    ),
  ];
  return (
    <>
      <section className="finding" aria-label="Totals">
        <header>
          <p className="spacer">
            <b>Before:</b> {sideText(before, errorsKnown)}. <b>After:</b> {sideText(after, errorsKnown)}.
          </p>
          <CopyFinding
            draft={() => ({
              title: 'Before and after',
              figures: figures(),
              filter: sides.after,
              example: newErrors[0] && errorsOf(newErrors[0].term),
            })}
          />
        </header>
        {lists.length + newErrors.length === 0 && (
          <p className="quiet">Nothing moved by more than chance would explain, and no error is new.</p>
        )}
      </section>
      {newErrors.length > 0 && (
        <section className="finding" aria-label="New errors">
          <h2>New errors</h2>
          {newErrors.map(({ label, term, count }) => (
            <button key={term} className="finding-row" onClick={() => show(sides.after, errorsOf(term))}>
              <code className="clip">{formatValue('pattern', label, 'UTC')}</code>
              <span className="bad">{countOf(count, 'time')}</span>
            </button>
          ))}
        </section>
      )}
      {lists.map(({ title, changes, format }) => (
        <section key={title} className="finding" aria-label={title}>
          <h2>{title}</h2>
          {changes.map(({ value, before, after }) => (
            <button
              key={String(value)}
              className="finding-row"
              onClick={() => show(after > 0 ? sides.after : sides.before, writeEquals(by, value))}
            >
              <code className="clip">{formatValue(by, value, 'UTC')}</code>
              <BarPair
                bars={[
                  [before / Math.max(before, after), `${format(before)} before`, false],
                  [after / Math.max(before, after), `${format(after)} after`, true],
                ]}
              />
            </button>
          ))}
        </section>
      ))}
    </>
  );
}

export function CompareView(): ReactElement {
  const log = useOpenLog();
  const [chosen, setChosen] = useState(chosenSides.get(log));
  const defaults: Sides = JSON.parse(useLog((state) => JSON.stringify(defaultSides(state))));
  const sides = chosen ?? defaults;
  const [before, after] = [sides.before, sides.after].map((text) => readFilter(text, log.state));
  const isValid = !before.mistake && !after.mistake;
  const query = { before: before.filter, after: after.filter, filter: null };
  const { value, failure } = useAnswer('compare', 'compare', isValid ? query : null);

  function choose(next?: Sides): void {
    if (next) chosenSides.set(log, next);
    else chosenSides.delete(log);
    setChosen(next);
  }

  return (
    <div className="findings">
      <section className="finding" aria-label="Sides">
        <SideInput title="Before" filter={sides.before} onChange={(before) => choose({ ...sides, before })} />
        <SideInput title="After" filter={sides.after} onChange={(after) => choose({ ...sides, after })} />
        <p className="quiet">
          {chosen ? (
            <button className="link" onClick={() => choose()}>
              Follow the window’s filter again
            </button>
          ) : (
            'Drag across a chart to set that time against the time before it, or type any two filters.'
          )}
        </p>
      </section>
      <div className="compare-results">
        {failure && <Message kind="problem" title="These cannot be compared" text={failure.message} />}
        {value ? <Differences sides={sides} comparison={value} /> : isValid && !failure && <Waiting />}
      </div>
    </div>
  );
}
