import type { Incident } from '../core/api/insight';
import { allOf } from '../core/filter/tree';
import {
  causeName,
  HAS_TIME,
  incidentLines,
  noIncidentsText,
  ONGOING,
  sharesText,
} from '../core/text/insight-text';
import { jsonText } from '../core/text/json-text';
import { offsetName, wallText, zoneNamed } from '../core/time/zone';
import { withProgress } from './opened-log';
import type { OpenedLog } from './opened-log';
import { print, printStyled, styled, warn } from './terminal';

/** A filter may hold text of the log, and must stay one word when it is pasted into a shell. */
const filterOption = (filter: string): string => `--filter '${filter.replaceAll("'", `'\\''`)}'`;

function incidentText(incident: Incident, zoneName: string): string {
  const { causes, affected, filter, lastBefore, isOngoing } = incident;
  const zone = zoneNamed(zoneName);
  const [from, to] = [incident.from, incident.to].map((time) =>
    wallText(time, zone).slice(0, 19).replace('T', ' '),
  );
  const until = to.slice(0, 10) === from.slice(0, 10) ? to.slice(11) : to;
  const when = `${from} to ${until} ${offsetName(zone.offsetAt(incident.from))}`;
  return [
    styled('bold', isOngoing ? `${when}, ${ONGOING}` : when),
    ...incidentLines(incident, { zone: zoneName }).map((line) => styled('red', line)),
    ...causes.map((cause) => `${causeName(cause)} ${sharesText(cause, affected)}`),
    styled(
      'dim',
      lastBefore ? `The last lines before it: ${filterOption(lastBefore)}` : filterOption(filter),
    ),
  ].join('\n  ');
}

function recordOf(incident: Incident, zone: string): object {
  const { from, to, kinds, causes, entries, filter, isOngoing, lastBefore } = incident;
  return {
    from: new Date(from).toISOString(),
    to: new Date(to).toISOString(),
    kinds,
    causes: causes.map(({ field, value, inside, outside, among }) => ({
      field,
      value,
      inside,
      outside,
      among,
    })),
    entries,
    filter,
    ongoing: isOngoing,
    summary: incidentLines(incident, { zone }),
    lastBefore,
  };
}

export async function incidents(log: OpenedLog, { json }: { json?: boolean }): Promise<void> {
  const { engine, id, filter, zone } = log;
  const found = await withProgress(log, 'Looking', (channel) =>
    engine.incidents(id, { filter, zone, channel }),
  );
  if (found.length === 0) {
    const timed = await engine.summary(id, { filter: allOf(filter, HAS_TIME) });
    const { title, text, isJudged } = noIncidentsText(timed, filter ? 'What the filter keeps' : 'This log');
    if (!json) return printStyled(`${title}. ${text}`);
    if (!isJudged) warn(`${title}. ${text}`);
  }
  if (json)
    return print(
      jsonText(
        found.map((incident) => recordOf(incident, zone)),
        2,
      ),
    );
  return printStyled(found.map((incident) => incidentText(incident, zone)).join('\n\n'));
}
