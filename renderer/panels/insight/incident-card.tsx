import type { ReactElement } from 'react';
import { affectedText, causeName, sharesText, symptomText } from '../../../core/text/insight-text';
import { showIncident } from '../../actions/incidents';
import { navigate, shownRange } from '../../actions/navigation';
import { useIncidents } from '../../state/use-incidents';
import { useLog, useOpenLog } from '../../state/use-log';
import { formatRange } from '../../text/times';

/** The worst incident in the time that is shown. */
export function IncidentCard(): ReactElement | null {
  const log = useOpenLog();
  const { value: incidents = [] } = useIncidents();
  const zone = useLog((state) => state.zone);
  const fields = useLog((state) => state.fields);
  const range = shownRange({ span: useLog(({ span }) => span), parsed: useLog(({ parsed }) => parsed) });
  const incident = incidents.find(({ from, to }) => range && from < range.to && to > range.from);
  if (!incident) return null;
  const [cause] = incident.causes;
  const symptoms = incident.symptoms.map(symptomText);
  const why = cause
    ? `${causeName(cause)} ${sharesText(cause, affectedText(incident, fields))}`
    : symptoms[0];
  const when = formatRange(incident, zone);
  return (
    <div className="incident-card">
      <button
        title={[when, ...new Set([...symptoms, why]), 'Click to show the affected lines'].join('\n')}
        onClick={() => showIncident(log, incident)}
      >
        <strong className="clip bad">
          Incident, {when}
          {cause && <span> · {symptoms.map((text) => text.split(':')[0].toLowerCase()).join(', ')}</span>}
        </strong>
        <span className="clip">{why}</span>
      </button>
      <button
        className="link"
        aria-label="List the incidents"
        title="List the incidents"
        onClick={() => navigate(log, { tab: 'incidents' })}
      >
        {incidents.length > 1 ? `+${incidents.length - 1}` : 'Why'}
      </button>
    </div>
  );
}
