import { useEffect, useState } from 'react';
import type { ChangeEvent, ReactElement } from 'react';
import type { FileInfo } from '../../../core/api/engine';
import { BASIC_ENCODINGS } from '../../../core/api/spark';
import { orderTitle } from '../../../core/text/date-order-text';
import { capitalized } from '../../../core/text/printable';
import { DATE_ORDERS } from '../../../core/time/date-order';
import { DURATION_UNITS, unitTitle } from '../../../core/time/durations';
import { shell } from '../../connection';
import type { Reader } from '../../state/abilities';
import { notify } from '../../state/app-state';
import { baseName } from '../../text/values';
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
  /** Suggested for a format that is saved. */
  fileName?: string;
}

export function FormatChoices({
  form,
  onChange,
  reader,
  found,
  fileName = 'format.json',
}: Props): ReactElement {
  const [formats, setFormats] = useState<{ name: string; title: string }[]>([]);
  useEffect(() => void reader.formats().then(setFormats), [reader]);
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
          <select {...bound('choice')}>
            <option value="">{detect(found?.formatTitle)}</option>
            <optgroup label="Your own">
              {Object.entries(OWN_FORMATS)
                .filter(([choice]) => !reader.unable.parserModule || choice !== '+parser')
                .map(([choice, { title }]) => (
                  <option key={choice} value={choice}>
                    {title}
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
                {capitalized(orderTitle(order))}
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
          fileName={fileName}
          value={form[form.choice]}
          onChange={(value) => onChange({ ...form, [form.choice]: value })}
        />
      )}
    </>
  );
}

function OwnFormatInput({
  choice,
  fileName,
  value,
  onChange,
}: {
  choice: OwnFormat;
  fileName: string;
  value: string;
  onChange(value: string): void;
}): ReactElement {
  async function pick(): Promise<void> {
    const path = await shell.pickReader(choice === '+parser' ? 'parser' : 'format');
    if (path) onChange(path);
  }

  async function save(): Promise<void> {
    const path = await shell.saveFile(fileName, `${value}\n`, 'utf8');
    if (path) notify('done', `Saved ${baseName(path)}.`);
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
  const isWritten = choice === '+formatText';
  return (
    <div className="own-format">
      <textarea
        aria-label={isWritten ? 'Format file' : 'LogFormat or log_format'}
        placeholder={isWritten ? undefined : 'LogFormat "%h %l %u %t \\"%r\\" %>s %b %D" timed'}
        rows={isWritten ? 7 : 3}
        value={value}
        onChange={({ target }) => onChange(target.value)}
      />
      {isWritten && (
        <p className="quiet">
          Each named group of <code>pattern</code> is a field. Optional: <code>timeFormat</code>,{' '}
          <code>durationUnit</code>, <code>types</code>, <code>levels</code>, <code>error</code>,{' '}
          <code>multiline</code>.{' '}
          <button type="button" className="text-button link" onClick={() => void save()}>
            Save as a file…
          </button>
        </p>
      )}
    </div>
  );
}
