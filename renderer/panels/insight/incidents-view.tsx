import type { ReactElement } from 'react';
import type { Incident } from '../../../core/api/insight';
import { affectedText, symptomText } from '../../../core/text/insight-text';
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
  const subject = affectedText(
    incident,
    useLog(({ fields }) => fields),
  );
  const { filter, causes, entries } = incident;
  const symptoms = incident.symptoms.map(symptomText);
  return (
    <section className="finding" aria-label={`Incident, ${formatRange(incident, zone)}`}>
      <header>
        <h2 className="bad">{formatRange(incident, zone)}</h2>
        <span className="spacer" />
        <button className="button small" onClick={() => showIncident(log, incident)}>
          {entries > 0 ? `Show ${countOf(entries, 'line')}` : 'Show the lines around'}
        </button>
        <CopyFinding
          draft={() => ({
            title: `Incident, ${formatRange(incident, zone, true)} (${zone})`,
            figures: [
              ...symptoms,
              `Affected: ${countOf(entries, 'entry', 'entries')}`,
              ...causes.map((cause) => causeMarkdown(cause, subject)),
            ],
            filter,
            example: causes.find(({ inside, outside }) => inside > outside)?.term,
          })}
        />
      </header>
      <p>{symptoms.join('. ')}.</p>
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
  const { value: incidents, failure } = useIncidents();
  const isReading = useLog(({ status }) => status?.phase === 'reading');
  const hasTimes = useLog(({ span }) => span !== null);
  if (failure) return <Message kind="problem" title="Incidents cannot be found" text={failure.message} />;
  if (!incidents)
    return isReading ? (
      <Message kind="working" title="Incidents are sought once the log is read" />
    ) : (
      <Waiting />
    );
  if (incidents.length === 0) {
    const text = hasTimes
      ? 'Errors, latency and traffic show no clear departure from this log’s own baseline.'
      : 'This log has no times.';
    return <Message kind="nothing" title="No incidents" text={text} />;
  }
  return (
    <div className="findings">
      {incidents.map((incident) => (
        <IncidentItem key={incident.from} incident={incident} />
      ))}
    </div>
  );
}
