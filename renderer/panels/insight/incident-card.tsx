import type { ReactElement } from 'react';
import { causeName, incidentLines, sharesText, symptomName } from '../../../core/text/insight-text';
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
  const range = shownRange({ span: useLog(({ span }) => span), parsed: useLog(({ parsed }) => parsed) });
  const incident = incidents.find(({ from, to }) => range && from < range.to && to > range.from);
  if (!incident) return null;
  const [cause] = incident.causes;
  const lines = incidentLines(incident, { zone });
  const names = new Set(incident.symptoms.map((symptom) => symptomName(symptom).toLowerCase()));
  const why =
    cause && !incident.tie ? `${causeName(cause)} ${sharesText(cause, incident.affected)}` : lines[0];
  const when = formatRange(incident, zone);
  return (
    <div className="incident-card">
      <button
        title={[
          when,
          ...new Set([...lines, why]),
          `Click to show the ${incident.lastBefore ? 'last lines before it' : 'affected lines'}`,
        ].join('\n')}
        onClick={() => void showIncident(log, incident)}
      >
        <strong className="clip bad">
          Incident, {when}
          {(cause || incident.tie) && <span> · {[...names].join(', ')}</span>}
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
