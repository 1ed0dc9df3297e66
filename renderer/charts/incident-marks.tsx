import type { ReactElement } from 'react';
import type { TimeRange } from '../../core/api/queries';
import { incidentLines } from '../../core/text/insight-text';
import { showIncident } from '../actions/incidents';
import { useIncidents } from '../state/use-incidents';
import { useLog, useOpenLog } from '../state/use-log';
import { formatRange } from '../text/times';
import { MARGIN } from './plot';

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
      const label = [`Incident, ${formatRange(incident, zone)}`, ...incidentLines(incident, { zone })].join(
        '. ',
      );
      const [left, right] = [percent(incident.from), percent(incident.to)];
      return (
        <div
          key={incident.filter}
          className="incident-mark"
          style={{ left: `${left}%`, width: `${right - left}%` }}
        >
          <button
            aria-label={label}
            title={label}
            tabIndex={-1}
            onClick={() => void showIncident(log, incident)}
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
