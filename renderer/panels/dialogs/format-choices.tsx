import { useEffect, useState } from 'react';
import type { ChangeEvent, ReactElement } from 'react';
import type { FileInfo } from '../../../core/api/engine';
import { BASIC_ENCODINGS } from '../../../core/api/spark';
import { capitalized } from '../../../core/text/printable';
import { DATE_ORDERS, ORDER_NAMES } from '../../../core/time/date-order';
import { DURATION_UNITS, unitTitle } from '../../../core/time/durations';
import { shell } from '../../connection';
import type { Reader } from '../../state/abilities';
import { isOwnFormat, OWN_FORMATS } from './format-form';
import type { FormatForm, OwnFormat } from './format-form';

const ENCODINGS = [
  'utf-8',
  'utf-16le',
  'utf-16be',
  'windows-1250',
  'windows-1251',
  'windows-1252',
  'iso-8859-1',
  'iso-8859-2',
  'koi8-r',
  'shift_jis',
  'euc-jp',
  'euc-kr',
  'gbk',
  'big5',
];

interface Props {
  form: FormatForm;
  onChange(form: FormatForm): void;
  /** Only what it supports is offered. */
  reader: Reader;
  /** What is detected when nothing is chosen. */
  found?: FileInfo | null;
}

export function FormatChoices({ form, onChange, reader, found }: Props): ReactElement {
  const [formats, setFormats] = useState<{ name: string; title: string }[]>([]);
  useEffect(() => void reader.formats().then(setFormats), [reader]);
  // A format that was made by clicks on parts keeps its text folded away.
  const [picked, setPicked] = useState('');
  const detect = (what?: string | null): string => (what ? `Detected: ${what}` : 'Detect');

  const bound = (
    name: keyof FormatForm,
  ): { value: string; onChange(event: ChangeEvent<{ value: string }>): void } => ({
    value: form[name],
    onChange: ({ target }) => onChange({ ...form, [name]: target.value }),
  });

  return (
    <>
      <div className="format-choices">
        <label>
          Format
          <select {...bound('choice')} onInput={({ currentTarget }) => setPicked(currentTarget.value)}>
            <option value="">{detect(found?.formatTitle)}</option>
            <optgroup label="Your own">
              {Object.entries(OWN_FORMATS)
                .filter(([choice]) => !reader.unable.parserModule || choice !== '+parser')
                .map(([choice, { title }]) => (
                  <option key={choice} value={choice}>
                    {choice === '+formatText' && choice === form.choice && picked !== choice
                      ? 'Your own format'
                      : title}
                  </option>
                ))}
            </optgroup>
            <optgroup label="Built in">
              {formats.map(({ name, title }) => (
                <option key={name} value={name}>
                  {title}
                </option>
              ))}
            </optgroup>
          </select>
        </label>
        <label>
          Encoding
          <select {...bound('encoding')}>
            <option value="">{detect(found?.encoding.toUpperCase())}</option>
            {[
              ...new Set(
                [...(reader.unable.anyEncoding ? BASIC_ENCODINGS : ENCODINGS), form.encoding].filter(Boolean),
              ),
            ].map((name) => (
              <option key={name} value={name}>
                {name.toUpperCase()}
              </option>
            ))}
          </select>
        </label>
        <label>
          Durations are in
          <select {...bound('durationUnit')}>
            <option value="">{detect(found?.durationUnit)}</option>
            {DURATION_UNITS.map((unit) => (
              <option key={unit} value={unit}>
                {capitalized(unitTitle(unit))}
              </option>
            ))}
          </select>
        </label>
        <label>
          Date order
          <select {...bound('dateOrder')}>
            <option value="">{detect(found?.reading?.dateOrder?.toUpperCase())}</option>
            {DATE_ORDERS.map((order) => (
              <option key={order} value={order}>
                {capitalized(ORDER_NAMES[order])}
              </option>
            ))}
          </select>
        </label>
        <label>
          Times without a zone are in
          <input
            placeholder="UTC"
            title="UTC, local, +02:00 or a name like Europe/Paris"
            {...bound('logZone')}
          />
        </label>
      </div>
      {isOwnFormat(form.choice) && (
        <OwnFormatInput
          choice={form.choice}
          startsOpen={picked === form.choice}
          value={form[form.choice]}
          onChange={(value) => onChange({ ...form, [form.choice]: value })}
        />
      )}
    </>
  );
}

function OwnFormatInput({
  choice,
  startsOpen,
  value,
  onChange,
}: {
  choice: OwnFormat;
  startsOpen: boolean;
  value: string;
  onChange(value: string): void;
}): ReactElement {
  async function pick(): Promise<void> {
    const path = await shell.pickReader(choice === '+parser' ? 'parser' : 'format');
    if (path) onChange(path);
  }

  if (choice === '+parser' || choice === '+formatFile') {
    const advice =
      choice === '+parser'
        ? 'The module runs with your rights, so choose only one that you trust.'
        : 'No file is chosen.';
    return (
      <div className="button-row">
        <button type="button" className="button" onClick={() => void pick()}>
          Choose a file…
        </button>
        {value ? <code className="clip">{value}</code> : <span className="quiet">{advice}</span>}
      </div>
    );
  }
  const onType = ({ target }: ChangeEvent<HTMLTextAreaElement>): void => onChange(target.value);
  if (choice === '+logFormat') {
    return (
      <div className="own-format">
        <textarea
          aria-label="LogFormat or log_format"
          placeholder={'LogFormat "%h %l %u %t \\"%r\\" %>s %b %D" timed'}
          rows={3}
          value={value}
          onChange={onType}
        />
      </div>
    );
  }
  return (
    <details className="own-format" open={startsOpen}>
      <summary>The format's text</summary>
      <textarea aria-label="Format file" rows={7} value={value} onChange={onType} />
      <p className="quiet">
        Each named group of <code>pattern</code> is a field. Optional: <code>timeFormat</code>,{' '}
        <code>durationUnit</code>, <code>types</code>, <code>levels</code>, <code>error</code>,{' '}
        <code>multiline</code>.
      </p>
    </details>
  );
}
