import type { Incident } from '../core/api/insight';
import { affectedText, causeName, sharesText, symptomText } from '../core/text/insight-text';
import { jsonText } from '../core/text/json-text';
import { offsetName, wallText, zoneNamed } from '../core/time/zone';
import { withProgress } from './opened-log';
import type { OpenedLog } from './opened-log';
import { print, printStyled, styled } from './terminal';

function incidentText(incident: Incident, { zone: zoneName, status }: OpenedLog): string {
  const zone = zoneNamed(zoneName);
  const [from, to] = [incident.from, incident.to].map((time) =>
    wallText(time, zone).slice(0, 19).replace('T', ' '),
  );
  const until = to.slice(0, 10) === from.slice(0, 10) ? to.slice(11) : to;
  const subject = affectedText(incident, status.fields);
  return [
    styled('bold', `${from} to ${until} ${offsetName(zone.offsetAt(incident.from))}`),
    ...incident.symptoms.map((symptom) => styled('red', symptomText(symptom))),
    ...incident.causes.map((cause) => `${causeName(cause)} ${sharesText(cause, subject)}`),
    styled('dim', `--filter '${incident.filter}'`),
  ].join('\n  ');
}

export async function incidents(log: OpenedLog, { json }: { json?: boolean }): Promise<void> {
  const { engine, id, filter, zone } = log;
  const found = await withProgress(log, 'Looking', (channel) =>
    engine.incidents(id, { filter, zone, channel }),
  );
  if (!json)
    return printStyled(found.map((incident) => incidentText(incident, log)).join('\n\n') || 'No incidents.');
  const records = found.map(({ from, to, kinds, causes, entries, filter }) => ({
    from: new Date(from).toISOString(),
    to: new Date(to).toISOString(),
    kinds,
    causes: causes.map(({ field, value, inside, outside }) => ({ field, value, inside, outside })),
    entries,
    filter,
  }));
  return print(jsonText(records, 2));
}
