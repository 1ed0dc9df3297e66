import type { GroupQuery, Summary } from '../core/api/queries';
import type { Value } from '../core/fields/fields';
import { groupTable } from '../core/text/group-table';
import type { OpenedLog } from './opened-log';

type Records = Record<string, Value>[];

export interface Report extends Omit<Summary, 'from' | 'to'> {
  from: string | null;
  to: string | null;
  slowest: Records;
  topClients: Records;
  daily: Records;
  files: Records;
  warnings: string[];
  complete: boolean;
}

const LIST_LENGTH = 25;

export async function gatherReport(
  { engine, id, status, filter, zone }: OpenedLog,
  channel: string,
): Promise<Report> {
  const grouped = async (query: Omit<GroupQuery, 'zone'>): Promise<Value[][]> => {
    const { groups } = await engine.group(id, { ...query, filter, zone, skipMissing: true });
    return groups.map(groupTable({ ...query, zone }).valuesOf);
  };
  const [days, summary, paths, clients] = await Promise.all([
    grouped({ by: ['day'], sort: 'key', measures: ['clients'] }),
    engine.summary(id, { filter, channel }),
    status.fields.includes('duration')
      ? grouped({ by: ['path'], sort: 'avg', measures: ['avg'], limit: LIST_LENGTH })
      : [],
    grouped({ by: ['client'], measures: [], limit: LIST_LENGTH }),
  ]);
  const iso = (time: number | null): string | null => (time === null ? null : new Date(time).toISOString());
  return {
    ...summary,
    from: iso(summary.from),
    to: iso(summary.to),
    slowest: paths.flatMap(([path, count, avg]) => (avg === null ? [] : [{ path, avg, count }])),
    topClients: clients.map(([client, count]) => ({ client, count })),
    daily: days.map(([day, entries, clients]) => ({ day, entries, clients })),
    files: status.files.map(({ path, format, encoding }) => ({ path, format, encoding })),
    warnings: status.warnings,
    complete: status.complete,
  };
}
