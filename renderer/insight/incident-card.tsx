import type { ReactElement } from 'react';
import type { TimeRange } from '../../core/api/queries';
import { affectedText, causeName, sharesText, symptomText } from '../../core/text/insight-text';
import { navigate, shownRange } from '../actions/navigation';
import { MARGIN } from '../charts/plot';
import { useLog, useOpenLog } from '../state/use-log';
import { formatRange } from '../text/times';
import { showIncident, useIncidents } from './use-incidents';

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

/** Bands over a chart that covers the range. */
export function IncidentMarks({ range }: { range: TimeRange }): ReactElement {
  const log = useOpenLog();
  const zone = useLog((state) => state.zone);
  const { value: incidents = [] } = useIncidents();
  const percent = (time: number): number =>
    100 * Math.max(0, Math.min(1, (time - range.from) / (range.to - range.from)));
  const marks = incidents
    .filter(({ from, to }) => from < range.to && to > range.from)
    .map((incident) => {
      const label = [`Incident, ${formatRange(incident, zone)}`, ...incident.symptoms.map(symptomText)].join(
        '. ',
      );
      const [left, right] = [percent(incident.from), percent(incident.to)];
      return (
        <div
          key={incident.from}
          className="incident-mark"
          style={{ left: `${left}%`, width: `${right - left}%` }}
        >
          <button
            aria-label={label}
            title={label}
            tabIndex={-1}
            onClick={() => showIncident(log, incident)}
          />
        </div>
      );
    });
  return (
    <div className="incident-marks" style={MARGIN}>
      {marks}
    </div>
  );
}
