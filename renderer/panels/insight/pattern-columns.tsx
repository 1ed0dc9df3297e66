import { ClipboardCopy, EyeOff } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Pattern, PatternQuery } from '../../../core/api/patterns';
import { BLANK } from '../../../core/fields/pattern';
import { printable } from '../../../core/text/printable';
import { IconButton } from '../../controls/buttons';
import { UnknownErrors } from '../../controls/unknown-errors';
import type { Column } from '../../grid/column';
import { formatCount } from '../../text/quantities';
import { fullTime } from '../../text/times';
import { formatValue } from '../../text/values';
import { Sparkline } from '../groups/group-columns';

export type Order = Required<Pick<PatternQuery, 'sort' | 'reverse'>>;

function templateCell({ label, isNew }: Pattern): ReactElement {
  const text = formatValue('pattern', label, 'UTC');
  return (
    <span title={text}>
      {isNew && (
        <span className="new-error" title="It began after the log did">
          new
        </span>
      )}
      {text.split(BLANK).flatMap((part, at) => (at === 0 ? part : [<var key={at}>{BLANK}</var>, part]))}
    </span>
  );
}

function exampleCell({ example }: Pattern): ReactElement | undefined {
  return (
    example && (
      <span className="quiet" title={printable(`${example.file}:${example.line}\n${example.text}`, '\n\t')}>
        {printable(example.summary)}
      </span>
    )
  );
}

const EXAMPLE: Column<Pattern> = {
  id: 'example',
  title: 'Example',
  width: 150,
  grows: true,
  cell: exampleCell,
};

const ACTIONS: Column<Pattern>[] = [
  {
    id: 'hide',
    title: 'Hide',
    width: 44,
    cell: () => <IconButton icon={EyeOff} label="Hide as noise (Delete)" tabIndex={-1} />,
  },
  {
    id: 'copy',
    title: 'Copy',
    width: 50,
    cell: () => <IconButton icon={ClipboardCopy} label="Copy as Markdown (M)" tabIndex={-1} />,
  },
];

export function patternColumns(
  { sort, reverse }: Order,
  zone: string,
  hasTimes: boolean,
  errorsKnown: boolean,
  areErrors: boolean,
): Column<Pattern>[] {
  const sortable = (id: Order['sort'], title: string, width: number): Omit<Column<Pattern>, 'cell'> => ({
    id,
    title,
    width,
    sortable: true,
    sorted: id !== sort ? undefined : reverse ? 'ascending' : 'descending',
  });
  const clock = (time: number | null): string => (time === null ? '' : fullTime(time, zone).slice(5, 19));
  const timed: Column<Pattern>[] = [
    {
      id: 'sparkline',
      title: 'Over time',
      width: 96,
      cell: ({ sparkline = [] }) => <Sparkline counts={sparkline} />,
    },
    { ...sortable('first', 'First', 120), cell: ({ first }) => clock(first) },
    { ...sortable('last', 'Last', 120), cell: ({ last }) => clock(last) },
  ];
  const count: Column<Pattern> = {
    ...sortable('count', 'Count', 72),
    numeric: true,
    cell: ({ count }) => formatCount(count),
  };
  const errors: Column<Pattern> = {
    ...sortable('errors', 'Errors', 72),
    numeric: true,
    cell: ({ errors }) =>
      errorsKnown ? (
        <span className={errors ? 'bad' : 'quiet'}>{formatCount(errors)}</span>
      ) : (
        <UnknownErrors />
      ),
  };
  const times = hasTimes ? timed : [];
  if (!areErrors)
    return [
      { id: 'pattern', title: 'Pattern', width: 380, grows: true, cell: templateCell },
      count,
      errors,
      ...ACTIONS,
      ...times,
    ];
  return [
    { id: 'pattern', title: 'Error', width: 330, grows: true, cell: templateCell },
    count,
    ...times,
    EXAMPLE,
  ];
}
