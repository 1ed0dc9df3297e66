import type { ReactElement } from 'react';
import type { Incident } from '../../../core/api/insight';
import { code } from '../../../core/text/insight-markdown';
import { incidentLines, noIncidentsText, ONGOING } from '../../../core/text/insight-text';
import { showIncident } from '../../actions/incidents';
import { excludes, navigate } from '../../actions/navigation';
import { Message, Waiting } from '../../controls/message';
import { useIncidents } from '../../state/use-incidents';
import { useLog, useOpenLog } from '../../state/use-log';
import { negated } from '../../text/clauses';
import { countOf } from '../../text/quantities';
import { formatRange } from '../../text/times';
import { Causes } from './causes';
import { causeMarkdown, CopyFinding } from './copy-finding';

function IncidentItem({ incident }: { incident: Incident }): ReactElement {
  const log = useOpenLog();
  const zone = useLog((state) => state.zone);
  const { filter, causes, entries, affected, isOngoing, tie } = incident;
  const lines = incidentLines(incident, { zone });
  const [first, ...others] = lines;
  return (
    <section className="finding" aria-label={`Incident, ${formatRange(incident, zone)}`}>
      <header>
        <h2 className="bad">{formatRange(incident, zone)}</h2>
        {isOngoing && <span className="quiet clip">{ONGOING}</span>}
        <span className="spacer" />
        <button className="button small" onClick={() => void showIncident(log, incident)}>
          {entries > 0 ? `Show ${countOf(entries, 'line')}` : 'Show the last lines before it'}
        </button>
        <CopyFinding
          draft={() => ({
            title: `Incident, ${formatRange(incident, zone, true)} (${zone})${isOngoing ? `, ${ONGOING}` : ''}`,
            figures: [
              ...incidentLines(incident, { zone, quote: code }),
              `Affected: ${countOf(entries, 'entry', 'entries')}`,
              ...causes.map((cause) => causeMarkdown(cause, affected)),
            ],
            filter: incident.lastBefore ?? filter,
            example: causes.find(({ inside, outside }) => inside > outside)?.term,
          })}
        />
      </header>
      {tie && (
        <p>
          <strong>{first}.</strong>
        </p>
      )}
      <p>{(tie ? others : lines).join('. ')}.</p>
      <Causes
        causes={causes}
        subject="of these"
        onPick={({ term, inside }, click) =>
          // What went missing has no lines in the span.
          navigate(log, {
            filter: `${inside > 0 ? filter : ''} ${excludes(click) ? negated(term) : term}`.trim(),
            tab: 'lines',
          })
        }
      />
    </section>
  );
}

export function IncidentsView(): ReactElement {
  const { value: incidents, timed, failure } = useIncidents();
  const isReading = useLog(({ status }) => status?.phase === 'reading');
  if (failure) return <Message kind="problem" title="Incidents cannot be found" text={failure.message} />;
  if (!incidents)
    return isReading ? (
      <Message kind="working" title="Incidents are sought once the log is read" />
    ) : (
      <Waiting />
    );
  if (timed) {
    const { title, text } = noIncidentsText(timed);
    return <Message kind="nothing" title={title} text={text} />;
  }
  return (
    <div className="findings">
      {incidents.map((incident) => (
        <IncidentItem key={incident.filter} incident={incident} />
      ))}
    </div>
  );
}
