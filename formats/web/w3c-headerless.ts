// Finds the columns of rows that have no #Fields above them, as after `tail` or `grep`.
import { isAddressList } from './addresses';
import { valueCost } from './w3c-align';
import { canHold, columnsOf } from './w3c-columns';
import type { Column } from './w3c-columns';
import { splitRow } from './w3c-split';

const REQUEST = 'cs-method cs-uri-stem cs-uri-query s-port cs-username c-ip';
const STATUS = 'sc-status sc-substatus sc-win32-status';
const HEADERS = 'cs(User-Agent) cs(Cookie) cs(Referer) cs-host';
const SIZES = 'sc-bytes cs-bytes time-taken';
const HTTPERR = 'date time c-ip c-port s-ip s-port cs-version cs-method cs-uri';
const REASON = 'sc-status s-siteid s-reason s-queuename';

/** What a layout is called in a warning, and its columns. */
export type Layout = [title: string, fields: string];

const DEFAULT_LAYOUTS: Layout[] = [
  ['IIS 8.5 and later', `date time s-ip ${REQUEST} cs(User-Agent) cs(Referer) ${STATUS} time-taken`],
  ['IIS 7 and 8', `date time s-ip ${REQUEST} cs(User-Agent) ${STATUS} time-taken`],
  ['IIS 6', `date time s-sitename s-ip ${REQUEST} cs(User-Agent) ${STATUS}`],
  [
    'IIS 5',
    'date time c-ip cs-username s-ip s-port cs-method cs-uri-stem cs-uri-query sc-status cs(User-Agent)',
  ],
  ['IIS with byte counts', `date time s-ip ${REQUEST} cs(User-Agent) cs(Referer) ${STATUS} ${SIZES}`],
  [
    'IIS with every field',
    `date time s-sitename s-computername s-ip ${REQUEST} cs-version ${HEADERS} ${STATUS} ${SIZES}`,
  ],
  ['Azure App Service', `date time s-sitename ${REQUEST} ${HEADERS} ${STATUS} ${SIZES}`],
  ['HTTPERR', `${HTTPERR} ${REASON}`],
  ['HTTPERR', `${HTTPERR} streamid ${REASON}`],
  ['HTTPERR', `${HTTPERR} streamid ${REASON} transport`],
  ['HTTPERR', `${HTTPERR} streamid streamid_ex ${REASON} transport`],
  [
    'CloudFront',
    'date time x-edge-location sc-bytes c-ip cs-method cs(Host) cs-uri-stem sc-status cs(Referer) ' +
      'cs(User-Agent) cs-uri-query cs(Cookie) x-edge-result-type x-edge-request-id x-host-header cs-protocol ' +
      'cs-bytes time-taken x-forwarded-for ssl-protocol ssl-cipher x-edge-response-result-type ' +
      'cs-protocol-version fle-status fle-encrypted-fields c-port time-to-first-byte ' +
      'x-edge-detailed-result-type sc-content-type sc-content-len sc-range-start sc-range-end',
  ],
];

const defaultColumns = new Map<string, Column[]>();

/** Only for the default layouts and their custom columns, of which there are few. */
function defaultColumnsOf(fields: string): Column[] {
  const columns = defaultColumns.get(fields) ?? columnsOf(fields);
  defaultColumns.set(fields, columns);
  return columns;
}

/** A row's values, given the number of columns. */
type Values = (count: number) => string[];

/** Without tabs and quotes, a row splits one way for every layout. */
function valuesOf(row: string): Values {
  if (/["\t]/.test(row)) return (count) => splitRow(row, count).values;
  const { values } = splitRow(row, 0);
  return () => values;
}

/** How many rows fit the columns, less a little for each unusual value. */
function fitOf(columns: Column[], rows: readonly Values[]): number {
  let fit = 0;
  for (const row of rows) {
    const values = row(columns.length);
    if (values.length !== columns.length || !columns.every((column, at) => canHold(column, values[at])))
      continue;
    const unusual = columns.filter((column, at) => valueCost(column, values[at]) > 0).length;
    fit += Math.max(0, 1 - unusual / 4);
  }
  return fit;
}

const MAX_CUSTOM_COLUMNS = 6;

/**
 * The layouts of IIS with as many custom columns behind them as this row needs. The first must be no number: that could
 * be a standard column, and move those before it.
 */
function customLayouts(values: string[]): Layout[] {
  return DEFAULT_LAYOUTS.flatMap(([title, fields]): Layout[] => {
    if (!title.startsWith('IIS') || !fields.endsWith('time-taken')) return [];
    const custom = values.slice(defaultColumnsOf(fields).length);
    const isCustom = custom.length > 0 && custom.length <= MAX_CUSTOM_COLUMNS && !/^\d+$/.test(custom[0]);
    if (!isCustom) return [];
    const forwarded = custom.findIndex(isAddressList);
    const names = custom.map((_, at) => (at === forwarded ? 'X-Forwarded-For' : `extra${at + 1}`));
    return [[`${title}, with more columns`, `${fields} ${names.join(' ')}`]];
  });
}

/** The default layout that a row fits without a flaw, as when a file without a header was appended to another. */
export function exactLayout(line: string): string | null {
  if (!/^\s*"?\d{4}-/.test(line)) return null;
  const { values } = splitRow(line, 11);
  for (const [, fields] of [...DEFAULT_LAYOUTS, ...customLayouts(values)]) {
    const columns = defaultColumnsOf(fields);
    const fits = (column: Column, at: number): boolean =>
      column.field === 'status' ? /^\d{3}$/.test(values[at]) : valueCost(column, values[at]) === 0;
    if (columns.length === values.length && columns.every(fits)) return fields;
  }
  return null;
}

/** The second column of every default layout is the clock. An application's `10:00:00,123` is none. */
function lacksClock(line: string): boolean {
  const second = line.includes('\t') ? undefined : /^[^\s"]+ +([^\s"]+) /.exec(line)?.[1];
  return second !== undefined && !canHold(defaultColumnsOf('date time')[1], second);
}

/** The layout that most of the rows fit: the file's own next `#Fields` if possible, or else a server's default. */
export function guessLayout(lines: readonly string[], laterFields: string | null): Layout | null {
  const top = lines.filter((line) => /^"?\d[\d:-]{7}/.test(line) || laterFields !== null).slice(0, 50);
  if (top.length === 0 || (laterFields === null && top.every(lacksClock))) return null;
  const rows = top.map(valuesOf);
  if (laterFields !== null && fitOf(columnsOf(laterFields), rows) >= rows.length / 4)
    return ['', laterFields];
  // Of two that fit as well, the one that can name its custom column wins.
  const custom = [
    ...new Map(rows.flatMap((row) => customLayouts(row(11))).map((layout) => [layout[1], layout])).values(),
  ];
  const layouts = [...DEFAULT_LAYOUTS, ...custom.sort((a, b) => b[1].length - a[1].length)];
  const fits = layouts.map(([, fields]) => fitOf(defaultColumnsOf(fields), rows));
  const best = Math.max(...fits);
  return best >= rows.length / 3 ? layouts[fits.indexOf(best)] : null;
}
