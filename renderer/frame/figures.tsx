import type { ReactElement } from 'react';
import { ERRORS_UNKNOWN, NO_ERROR_SIGNS } from '../../core/api/error-signs';
import { ERRORS_TERM } from '../../core/api/patterns';
import type { Summary } from '../../core/api/queries';
import { hasTerm, narrow, navigate, toggleTerm } from '../actions/navigation';
import { IncidentCard } from '../panels/insight/incident-card';
import { GroupErrors } from '../panels/insight/patterns-tools';
import { showDialog } from '../state/app-state';
import type { OpenLog } from '../state/open-log';
import type { Answer } from '../state/use-answer';
import { useLog, useOpenLog } from '../state/use-log';
import { slowerThanTerm } from '../text/clauses';
import { formatBytes, formatCount, formatDuration, formatShare } from '../text/quantities';
import { formatRange } from '../text/times';
import { toneOf } from '../text/values';
import type { Tone } from '../text/values';

interface Figure {
  title: string;
  /** Shown only for a log with this field. */
  needs?: string;
  hint: string;
  /** The term that it adds to the filter, and takes away again. */
  term?: string;
  value(summary: Summary, total: number): { text: string; note?: string; tone?: Tone };
  act?(log: OpenLog, summary?: Summary): void;
}

const share = (count: number, { entries }: Summary): string | undefined =>
  count > 0 && count < entries ? formatShare(count / entries) : undefined;

const duration = (measure: 'avg' | 'p50' | 'p95' | 'p99', title: string = measure): Figure => ({
  title,
  needs: 'duration',
  hint: 'Keep what took at least this long',
  value: ({ duration }) => ({
    text: duration ? formatDuration(duration[measure]) : '–',
    tone: toneOf('duration', duration?.[measure]),
  }),
  act: (log, summary) => summary?.duration && narrow(log, slowerThanTerm(summary.duration[measure])),
});

const UNKNOWN_ERRORS: Figure = {
  title: 'Errors',
  hint: `${ERRORS_UNKNOWN} Click to see how it is read.`,
  value: () => ({ text: 'unknown', note: NO_ERROR_SIGNS, tone: 'quiet' }),
  act: () => showDialog('format'),
};

const FIGURES: Figure[] = [
  {
    title: 'Entries',
    hint: 'Show the lines',
    value: ({ entries }, total) => ({
      text: formatCount(entries),
      note: entries < total ? `of ${formatCount(total)}` : undefined,
    }),
    act: (log) => navigate(log, { tab: 'lines' }),
  },
  {
    title: 'Errors',
    hint: 'Show only errors',
    term: ERRORS_TERM,
    value: (summary) => ({
      text: formatCount(summary.errors),
      note: share(summary.errors, summary),
      tone: summary.errors > 0 ? 'bad' : undefined,
    }),
  },
  {
    title: 'Warnings',
    needs: 'level',
    hint: 'Show only warnings',
    term: 'level:warn',
    value: (summary) => {
      const count = summary.levels.warn ?? 0;
      return { text: formatCount(count), note: share(count, summary), tone: count > 0 ? 'warn' : undefined };
    },
  },
  {
    title: 'Clients',
    needs: 'client',
    hint: 'List the clients',
    value: ({ clients }) => ({ text: formatCount(clients) }),
    act: (log) => navigate(log, { tab: 'clients', clients: { ...log.state.view.clients, by: 'client' } }),
  },
  duration('avg', 'Average'),
  duration('p50'),
  duration('p95'),
  duration('p99'),
  {
    title: 'Sent',
    needs: 'bytes',
    hint: 'Show the largest responses first',
    value: ({ bytes }) => ({ text: formatBytes(bytes) }),
    act: (log) => navigate(log, { tab: 'lines', sort: { field: 'bytes', descending: true } }),
  },
];

export function Figures({
  summary: { value: summary, failure, isBehind },
}: {
  summary: Answer<Summary>;
}): ReactElement {
  const log = useOpenLog();
  const fields = useLog((state) => state.fields);
  const zone = useLog((state) => state.zone);
  const filtered = useLog(({ parsed }) => parsed).filter !== null;
  const total = useLog(({ status }) => (filtered && status ? status.rows - status.unparsed : 0));
  const { from = null, to = null } = summary ?? {};
  const errorsKnown = useLog((state) => state.errorsKnown) || Boolean(summary?.errors);
  const figures = FIGURES.filter(({ needs }) => !needs || fields.includes(needs)).map((figure) =>
    figure.title === UNKNOWN_ERRORS.title && !errorsKnown ? UNKNOWN_ERRORS : figure,
  );
  const wholeSecond = (instant: number): number => Math.floor(instant / 1000) * 1000;

  return (
    <section className="figures" aria-label="Figures" aria-busy={isBehind || (!summary && !failure)}>
      {figures.map(({ title, hint, term, value, act }) => {
        const shown = summary && value(summary, total);
        const figure = (
          <button
            key={title}
            className="figure"
            data-figure={title}
            title={hint}
            aria-pressed={term ? hasTerm(log.state, term) : undefined}
            onClick={() => (term ? toggleTerm(log, term, { tab: 'lines' }) : act?.(log, summary))}
          >
            <span className="figure-title">{title}</span>
            <span className="figure-value">
              {shown ? <b className={shown.tone}>{shown.text}</b> : <span className="bone" />}
              {shown?.note && <small>{shown.note}</small>}
            </span>
          </button>
        );
        return term !== ERRORS_TERM ? (
          figure
        ) : (
          <div key={title} className="errors-figure">
            {figure}
            {Boolean(summary?.errors) && <GroupErrors />}
          </div>
        );
      })}
      {failure && <p className="figures-note bad">{failure.message}</p>}
      {from !== null && to !== null && (
        <p className="figures-note">
          <span>{formatRange({ from: wholeSecond(from), to: wholeSecond(to) }, zone, true)}</span>
          {!filtered && <small>Drag across a chart, or click any value, to narrow</small>}
        </p>
      )}
      <IncidentCard />
    </section>
  );
}
