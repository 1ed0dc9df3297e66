import { Minus, Plus } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Row } from '../../../core/api/queries';
import type { Value } from '../../../core/fields/fields';
import { printable } from '../../../core/text/printable';
import { narrowToValue } from '../../actions/navigation';
import { IconButton } from '../../controls/buttons';
import { offeredFields } from '../../state/default-fields';
import { useLog, useOpenLog } from '../../state/use-log';
import { formatCount } from '../../text/quantities';
import { STATUS_NAMES } from '../../../core/fields/statuses';
import { formatValue, toneOf } from '../../text/values';
import { marked, useMarkers } from '../lines/marked';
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

export function FieldList({ row }: { row: Row }): ReactElement {
  const log = useOpenLog();
  const zone = useLog((state) => state.zone);
  const markers = useMarkers();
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
  const names = [...new Set([...order, ...others, 'file'])].filter((name) => !isRedundant(name));

  return (
    <dl className="field-list">
      {names.map((name) => {
        const value = fields[name];
        const note = noteOn(name, value);
        const label = printable(name);
        return (
          <div key={name} data-field={name} className={isBlock(name, value) ? 'field block' : 'field'}>
            <dt title={label}>{label}</dt>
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
              </span>
            </dd>
          </div>
        );
      })}
    </dl>
  );
}
