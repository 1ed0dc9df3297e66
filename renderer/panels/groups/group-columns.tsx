import type { ReactElement } from 'react';
import { FIELD_MEASURES, isOfField } from '../../../core/api/queries';
import type { Group, Measure } from '../../../core/api/queries';
import type { TableView } from '../../../core/api/stored-state';
import { fieldType } from '../../../core/fields/fields';
import { isTimeUnit } from '../../../core/time/zone';
import { UnknownErrors } from '../../controls/unknown-errors';
import type { Column } from '../../grid/column';
import { isWebLog } from '../../state/default-fields';
import { formatMeasure } from '../../text/number-terms';
import { formatBytes, formatCount, formatShare } from '../../text/quantities';
import { fieldTitle, formatValue, toneOf } from '../../text/values';

/** Only what the log can answer and the table shows, since each measure has its cost. */
export function measuresFor(
  fields: string[],
  { by, of }: Pick<TableView, 'by' | 'of'>,
  kind: 'endpoints' | 'clients',
): Measure[] {
  const where = (shown: boolean, ...measures: Measure[]): Measure[] => (shown ? measures : []);
  const brief: Measure[] = of === undefined ? ['avg', 'p95', 'max'] : ['avg', 'p50', 'p95', 'max'];
  return [
    ...where(true, 'count', 'errors'),
    ...where(kind === 'clients' && by !== 'client' && fields.includes('client'), 'clients'),
    ...where(fields.includes('bytes'), 'bytes'),
    ...where(fields.includes(of ?? 'duration'), ...(kind === 'endpoints' ? FIELD_MEASURES : brief)),
  ];
}

const TITLES = {
  errors: 'Errors',
  clients: 'Clients',
  bytes: 'Bytes',
  avg: 'Average',
  p50: 'p50',
  p95: 'p95',
  p99: 'p99',
  max: 'Max',
};

const HIGH_ERROR_RATE = 0.05;

function measureCell(measure: Measure, group: Group, of: string): ReactElement | string {
  const value = group[measure];
  if (value == null || (measure === 'errors' && value === 0))
    return <span className="quiet">{value ?? '–'}</span>;
  if (measure === 'bytes') return formatBytes(value);
  if (measure === 'count' || measure === 'clients' || measure === 'errors') return formatCount(value);
  return <span className={toneOf(of, value)}>{formatMeasure(of, value)}</span>;
}

function errorRateCell({ errors, count }: Group): ReactElement {
  const share = (errors ?? 0) / count;
  return (
    <span className={share === 0 ? 'quiet' : share >= HIGH_ERROR_RATE ? 'bad' : undefined}>
      {formatShare(share)}
    </span>
  );
}

export function Sparkline({ counts }: { counts: number[] }): ReactElement {
  const most = Math.max(1, ...counts);
  const bars = counts.map((count, at) =>
    count > 0 ? `M${at} 1v${-Math.max(0.08, count / most).toFixed(2)}h.75V1z` : '',
  );
  return (
    <svg className="sparkline" viewBox={`0 0 ${counts.length} 1`} preserveAspectRatio="none" aria-hidden>
      <path d={bars.join('')} />
    </svg>
  );
}

export function groupColumns(
  { by, of = 'duration', sort, reverse }: TableView,
  measures: Measure[],
  fields: string[],
  zone: string,
  errorsKnown: boolean,
): Column<Group>[] {
  const key: Column<Group> = {
    id: 'key',
    title: fieldTitle(by),
    width: 140,
    grows: true,
    cell: ({ key: [value] }) => (
      <span className={value === null ? 'quiet' : toneOf(by, value)}>
        {value === null ? '(none)' : formatValue(by, value, zone)}
      </span>
    ),
  };
  const isUnknown = ({ errors }: Group): boolean => !errorsKnown && !errors;
  const rateCell = (group: Group): ReactElement =>
    isUnknown(group) ? <UnknownErrors /> : errorRateCell(group);
  const figures = measures.flatMap((measure): Column<Group>[] => [
    {
      id: measure,
      title: measure === 'count' ? (isWebLog(fields) ? 'Requests' : 'Entries') : TITLES[measure],
      width:
        measure === 'count' || (isOfField(measure) && fieldType(of) === 'any')
          ? 90
          : measure === 'avg'
            ? 80
            : 72,
      numeric: true,
      cell: (group) =>
        measure === 'errors' && isUnknown(group) ? <UnknownErrors /> : measureCell(measure, group, of),
    },
    ...(measure === 'errors'
      ? [{ id: 'errorRate', title: 'Error rate', width: 86, numeric: true, cell: rateCell }]
      : []),
  ]);
  const sortable = [key, ...figures].map((column): Column<Group> => {
    const ascends = (sort === 'key') !== reverse;
    return {
      ...column,
      sortable: true,
      sorted: column.id === sort ? (ascends ? 'ascending' : 'descending') : undefined,
    };
  });
  if (isTimeUnit(by) || !fields.includes('time')) return sortable;
  const cell = ({ sparkline = [] }: Group): ReactElement => <Sparkline counts={sparkline} />;
  return [...sortable, { id: 'sparkline', title: 'Over time', width: 116, cell }];
}
