import { Columns3, Minus, Plus } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Row } from '../../../core/api/queries';
import type { Value } from '../../../core/fields/fields';
import { printable } from '../../../core/text/printable';
import { toggleColumn } from '../../actions/line-view';
import { narrowToValue } from '../../actions/navigation';
import { IconButton } from '../../controls/buttons';
import { offeredFields } from '../../state/default-fields';
import { useLog, useOpenLog, useShownColumns } from '../../state/use-log';
import { formatCount } from '../../text/quantities';
import { STATUS_NAMES } from '../../../core/fields/statuses';
import { formatValue, toneOf } from '../../text/values';
import { marked, useMarkers } from '../lines/marked';
import { firstMatch, textMarker } from '../lines/marking';
import { TextBlock } from './text-block';

const FIRST = ['time', 'level', 'status', 'method', 'path', 'query', 'duration', 'bytes', 'client'];

/** Long text is shown as a block, across the whole pane. */
const isBlock = (field: string, value: Value): value is string =>
  typeof value === 'string' && (field === 'message' || value.length > 300 || /\n|^[{[].*[\]}]$/.test(value));

function noteOn(field: string, value: Value): string | undefined {
  if (field === 'status') return STATUS_NAMES[String(value)];
  if (Number(value) < 1000) return undefined;
  return field === 'bytes' ? formatCount(Number(value)) : field === 'duration' ? `${value} ms` : undefined;
}

export function FieldList({ row, search }: { row: Row; search: string }): ReactElement {
  const log = useOpenLog();
  const zone = useLog((state) => state.zone);
  const markers = useMarkers();
  const columns = useShownColumns();
  const { fields } = row;
  // The pane's heading gives the place, and the stripe beside the row tells an error.
  const isRedundant = (name: string): boolean =>
    fields[name] == null ||
    name === 'line' ||
    name === 'error' ||
    (name === 'parse' && fields.parse === 'ok') ||
    (name === 'route' && fields.route === fields.path);
  const order = [...(fields.path == null ? ['time', 'level', 'message'] : []), ...FIRST];
  const others = offeredFields(Object.keys(fields)).filter((name) => name !== 'file');
  const sought = search ? [textMarker(search, 'find')] : [];
  const isSought = (name: string): boolean =>
    !search ||
    [name, String(fields[name]), formatValue(name, fields[name], zone)].some((text) =>
      firstMatch(text, sought),
    );
  const names = [...new Set([...order, ...others, 'file'])].filter(
    (name) => !isRedundant(name) && isSought(name),
  );
  if (names.length === 0) return <p className="quiet">No field of this line has that.</p>;

  return (
    <dl className="field-list">
      {names.map((name) => {
        const value = fields[name];
        const note = noteOn(name, value);
        const label = printable(name);
        return (
          <div key={name} data-field={name} className={isBlock(name, value) ? 'field block' : 'field'}>
            <dt title={label}>{marked(label, sought)}</dt>
            <dd>
              {isBlock(name, value) ? (
                <TextBlock text={value} field={name} />
              ) : (
                <span className={toneOf(name, value)}>
                  {marked(formatValue(name, value, zone), markers, name)} {note && <small>{note}</small>}
                </span>
              )}
              <span className="field-actions">
                <IconButton
                  icon={Plus}
                  label={`Keep this ${label}`}
                  onClick={() => narrowToValue(log, name, value, false, row)}
                />
                <IconButton
                  icon={Minus}
                  label={`Exclude this ${label}`}
                  onClick={() => narrowToValue(log, name, value, true)}
                />
                <IconButton
                  icon={Columns3}
                  label={`Show ${label} as a column`}
                  aria-pressed={columns.includes(name)}
                  onClick={() => toggleColumn(log, name)}
                />
              </span>
            </dd>
          </div>
        );
      })}
    </dl>
  );
}
