import { NO_ERROR_SIGNS } from '../core/api/error-signs';
import type { Value } from '../core/fields/fields';
import { formatBytes, formatCount, formatDuration, formatShare } from '../core/text/quantity-text';
import { wallText, zoneNamed } from '../core/time/zone';
import type { Report } from './report-figures';
import { table } from './table';
import type { Chart, Column } from './table';
import { styled } from './terminal';
import type { Style } from './terminal';

const count = (heading: string): Column => ({ heading, as: 'count' });

function severity([key]: Value[]): Style | undefined {
  if (/^(5|error|fatal)/.test(String(key))) return 'red';
  return /^(4|warn)/.test(String(key)) ? 'yellow' : undefined;
}

function totals(report: Report, zone: string, errorsKnown: boolean): string {
  const { entries, errors, repaired, unparsed, clients, bytes, from, to, duration } = report;
  const time = (iso: string): string =>
    wallText(Date.parse(iso), zoneNamed(zone)).slice(0, 19).replace('T', ' ');
  const durations = Object.entries(duration ?? {}).map(
    ([name, millis]) => `${styled('dim', name)} ${formatDuration(millis)}`,
  );
  const noErrors = errorsKnown ? '0' : `unknown (${NO_ERROR_SIGNS})`;
  const lines = {
    Entries: formatCount(entries),
    Errors: errors ? styled('red', `${formatCount(errors)} (${formatShare(errors / entries)})`) : noErrors,
    Repaired: repaired && formatCount(repaired),
    Unparsed: unparsed && styled('yellow', formatCount(unparsed)),
    Clients: clients && formatCount(clients),
    Bytes: bytes && formatBytes(bytes),
    Time: from && to && `${time(from)} to ${time(to)} (${zone})`,
    Duration: durations.join('  '),
  };
  return Object.entries(lines)
    .filter(([, text]) => text)
    .map(([name, text]) => `${styled('bold', name.padEnd(8))}  ${text}`)
    .join('\n');
}

/** The report for people. What the log does not have is left out. */
export function reportText(report: Report, zone: string, errorsKnown: boolean): string {
  const section = (title: string, columns: Column[], rows: Value[][], chart?: Chart): string =>
    rows.length === 0 ? '' : `${styled('bold', title)}\n${table(columns, rows, chart)}`;
  const shares = (title: string, heading: string, counts: Record<string, number>): string =>
    section(
      title,
      [{ heading }, count('count'), { heading: 'share', as: 'share' }],
      Object.entries(counts).map(([key, count]) => [key, count, count / report.entries]),
      { column: 1, styleOf: severity },
    );
  const daily = [{ heading: 'day' }, count('entries'), ...(report.clients ? [count('clients')] : [])];
  return [
    totals(report, zone, errorsKnown),
    shares('Statuses', 'status', report.status),
    shares('Levels', 'level', report.levels),
    section(
      'Slowest paths',
      [{ heading: 'path' }, count('count'), { heading: 'avg', as: 'duration' }],
      report.slowest.map(({ path, count, avg }) => [path, count, avg]),
      { column: 2 },
    ),
    section(
      'Busiest clients',
      [{ heading: 'client' }, count('count')],
      report.topClients.map(Object.values),
      {
        column: 1,
      },
    ),
    section(
      'Days',
      daily,
      report.daily.map((day) => daily.map(({ heading }) => day[heading])),
      { column: 1 },
    ),
    section(
      'Files',
      ['path', 'format', 'encoding'].map((heading) => ({ heading })),
      report.files.map(Object.values),
    ),
  ]
    .filter(Boolean)
    .join('\n\n');
}
