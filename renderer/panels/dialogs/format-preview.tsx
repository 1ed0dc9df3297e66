import { useEffect, useState } from 'react';
import type { ReactElement } from 'react';
import type { OpenRequest, Preview } from '../../../core/api/engine';
import { toOutcome } from '../../../core/api/errors';
import type { Outcome } from '../../../core/api/errors';
import { declaredField, STANDARD_FIELDS } from '../../../core/fields/fields';
import { standardFirst } from '../../../core/fields/names';
import { printable } from '../../../core/text/printable';
import { engine } from '../../connection';
import { Message, Waiting } from '../../controls/message';
import { readerOf } from '../../state/abilities';
import { countOf } from '../../text/quantities';
import { describeReading } from '../../text/reading';
import { fieldTitle, formatValue, toneOf } from '../../text/values';

const TYPING_PAUSE = 150;
const LONG_TYPING_PAUSE = 700;
const MAX_ROWS = 20;
const MAX_COLUMNS = 24;

/** How the log's first lines read under a request. Null until the answer to this exact request is in. */
export function usePreview(request: OpenRequest | null): Outcome<Preview> | null {
  const asked = request && JSON.stringify(request);
  const pause = request && readerOf(request).unable.cheapQueries ? LONG_TYPING_PAUSE : TYPING_PAUSE;
  const [held, hold] = useState<{ asked: string; outcome: Outcome<Preview> }>();
  useEffect(() => {
    if (!asked) return;
    let current = true;
    const timer = setTimeout(async () => {
      const outcome = await toOutcome(() => engine.preview(JSON.parse(asked)));
      if (current) hold({ asked, outcome });
    }, pause);
    return () => {
      current = false;
      clearTimeout(timer);
    };
  }, [asked, pause]);
  return held?.asked === asked ? held.outcome : null;
}

export function FormatPreview({
  outcome,
  zone,
  lost = [],
}: {
  outcome: Outcome<Preview> | null;
  zone: string;
  /** Fields that detection gives and this reading does not. */
  lost?: string[];
}): ReactElement {
  if (!outcome) return <Waiting />;
  if ('failure' in outcome) {
    return (
      <Message
        kind="problem"
        title="The log cannot be read this way"
        text={printable(outcome.failure.message, '\n')}
      />
    );
  }
  const { file, fields, rows, warnings } = outcome.value;
  const columns = standardFirst(fields)
    .filter((field) => !STANDARD_FIELDS.has(field) || declaredField(field)?.source === 'log')
    .slice(0, MAX_COLUMNS);
  const gone = lost.filter((field) => declaredField(field)?.source === 'log');
  const unparsed = rows.filter((row) => row.fields.parse === 'unparsed').length;
  return (
    <>
      <p className="preview-head" role="status">
        <strong>{describeReading([file])}</strong>
        <span className={unparsed > 0 ? 'warn' : 'quiet'}>
          {rows.length - unparsed} of the first {countOf(rows.length, 'line')} read
        </span>
        {gone.length > 0 && <span className="warn">No longer read: {gone.join(', ')}</span>}
        <span className="warn">{printable(warnings.join(' '))}</span>
      </p>
      <div className="preview-rows" tabIndex={0} role="group" aria-label="First lines">
        <table>
          <thead>
            <tr>
              {columns.map((field) => (
                <th key={field}>{fieldTitle(field)}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.slice(0, MAX_ROWS).map(({ fields: values, raw }, at) => (
              <tr key={at} title={formatValue('raw', raw, zone)}>
                {values.parse === 'unparsed' ? (
                  <td colSpan={Math.max(1, columns.length)} className="whole">
                    <small className="badge warn">unparsed</small> {formatValue('raw', raw, zone)}
                  </td>
                ) : (
                  columns.map((field) => (
                    <td key={field} className={toneOf(field, values[field])}>
                      {formatValue(field, values[field], zone)}
                    </td>
                  ))
                )}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </>
  );
}
