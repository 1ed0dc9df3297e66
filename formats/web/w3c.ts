// The W3C extended format: IIS, HTTPERR, Advanced Logging, Azure App Service, CloudFront and others.
import type { DurationUnit } from '../../core/time/durations';
import { isBlank } from '../entries';
import type { Entry } from '../entry';
import type { Environment, Format, Reader } from '../format';
import type { Template } from '../template';
import { columnsOf } from './w3c-columns';
import { dateOf, fieldsOf, gmtOffsetOf, hasDateColumn } from './w3c-header';
import type { Header } from './w3c-header';
import { exactLayout, guessLayout } from './w3c-headerless';
import type { Layout } from './w3c-headerless';
import { isCloudFront, W3cRows } from './w3c-rows';
import { splitRow } from './w3c-split';

interface W3cSettings {
  /** The columns of rows above the first `#Fields`. */
  assumed: Layout | null;
  /** The first columns known, or null if this is no W3C log. */
  fields: string | null;
  /** Whether some `#Fields` has no date column. */
  dateless: boolean;
  /** The unit of `time-taken`. */
  unit: DurationUnit;
}

/** The standard says seconds, and those who follow it write a fraction. IIS counts milliseconds. */
function learnUnit(lines: readonly string[], fields: string): DurationUnit {
  const software = lines.find((line) => line.startsWith('#Software:')) ?? '';
  if (/Oracle.*Web.?Cache/i.test(software.slice(0, 100))) return 'us';
  if (/Microsoft|IIS/.test(software)) return 'ms';
  const columns = columnsOf(fields);
  const at = columns.findIndex(({ name }) => name.toLowerCase() === 'time-taken');
  const hasFraction = (line: string): boolean => {
    const { values } = splitRow(line, columns.length);
    return values.length === columns.length && /^\d*\.\d+$/.test(values[at]);
  };
  return at >= 0 && lines.some((line) => /\s\d*\.\d+(?:\s|$)/.test(line) && hasFraction(line)) ? 's' : 'ms';
}

function learn(lines: readonly string[]): W3cSettings {
  const lists = lines.map(fieldsOf);
  const first = lists.findIndex(Boolean);
  const above = lines
    .slice(0, first < 0 ? undefined : first)
    .filter((line) => !isBlank(line) && line[0] !== '#');
  const assumed = guessLayout(above, lists[first] ?? null);
  const fields = lists[first] ?? assumed?.[1] ?? null;
  const dateless = lists.some((list) => list !== null && !hasDateColumn(list));
  return { assumed, fields, dateless, unit: fields === null ? 'ms' : learnUnit(lines, fields) };
}

const unitOf = (fields: string, learnt: DurationUnit): DurationUnit =>
  isCloudFront(fields) ? 's' : /timetakenms/i.test(fields) ? 'ms' : learnt;

export class W3cReader implements Reader {
  private header!: Header;
  /** Reads the rows under the present header, if there is one. */
  rows!: W3cRows | null;
  private saved = '';
  private readonly defaults = new Map<string, W3cRows>();
  /** The latest `#Date`, in case the `#Fields` that follows it is the first without a date column. */
  private latestDate: number | null = null;

  constructor(
    private readonly settings: W3cSettings,
    private readonly environment: Environment,
  ) {
    this.load('');
  }

  get context(): string {
    return this.saved;
  }

  set context(context: string) {
    this.latestDate = null;
    if (context !== this.saved) this.load(context);
  }

  directive(line: string): boolean {
    // Nearly every row begins with a digit.
    if (line[0] >= '0' && line[0] <= '9') return false;
    const text = line.trimStart();
    const fields = fieldsOf(text);
    if (fields === null && text[0] !== '#') return false;
    this.latestDate = dateOf(text) ?? this.latestDate;
    const next = { ...this.header, fields: fields ?? this.header.fields };
    next.offset = gmtOffsetOf(text) ?? next.offset;
    const needsDate = this.settings.dateless || (next.fields !== '' && !hasDateColumn(next.fields));
    next.date = needsDate ? (this.latestDate ?? next.date) : null;
    const context = JSON.stringify(next);
    if (context !== JSON.stringify(this.header)) this.load(context);
    return true;
  }

  parse(text: string): Entry | null {
    return this.rows && (this.rows.parse(text) ?? this.parseInDefaultLayout(text));
  }

  template(line: string): Template | null {
    return this.rows?.template(line) ?? null;
  }

  private parseInDefaultLayout(text: string): Entry | null {
    const fields = exactLayout(text);
    if (fields === null) return null;
    const rows = this.defaults.get(fields) ?? this.rowsUnder({ fields, date: null, offset: null }, 'ms');
    this.defaults.set(fields, rows);
    const entry = rows.parse(text);
    if (entry) entry.repaired = true;
    return entry;
  }

  private rowsUnder(header: Header, unit: DurationUnit): W3cRows {
    const { durationUnit, zone } = this.environment;
    return new W3cRows(header, durationUnit ?? unitOf(header.fields, unit), zone);
  }

  private load(context: string): void {
    const { settings } = this;
    this.saved = context;
    this.header = context
      ? JSON.parse(context)
      : { fields: settings.assumed?.[1] ?? '', date: null, offset: null };

    this.rows = this.header.fields ? this.rowsUnder(this.header, settings.unit) : null;
  }
}

function describe(settings: W3cSettings): { durationUnit: DurationUnit | null; warnings: string[] } {
  const fields = settings.fields ?? '';
  const durationUnit = /time-taken|timetakenms/i.test(fields) ? unitOf(fields, settings.unit) : null;
  if (!settings.assumed) return { durationUnit, warnings: [] };
  const [title, assumed] = settings.assumed;
  const warning = title
    ? `The first rows have no #Fields line above them. They are read in the layout of ${title}: ${assumed}`
    : 'The first rows have no #Fields line above them. They are read with the one below them.';
  return { durationUnit, warnings: [warning] };
}

export const w3c: Format<W3cSettings> = {
  name: 'w3c',
  title: 'W3C extended (IIS, HTTPERR, CloudFront)',
  samples: [
    '#Software: Microsoft Internet Information Services 10.0\n#Date: 2026-03-01 10:00:00\n' +
      '#Fields: date time s-ip cs-method cs-uri-stem cs-uri-query s-port cs-username c-ip cs(User-Agent) ' +
      'cs(Referer) sc-status sc-substatus sc-win32-status time-taken\n' +
      '2026-03-01 10:00:00 10.0.0.5 GET /cart id=7 443 - 192.0.2.10 Demo/1.0+(test) - 200 0 0 46\n',
    '2026-03-01 10:00:00 10.0.0.5 POST /pay - 443 SHOP\\ann 192.0.2.10 Demo/1.0 - 500 0 64 1203\n',
    '#Software: Microsoft HTTP API 2.0\n' +
      '#Fields: date time c-ip c-port s-ip s-port cs-version cs-method cs-uri sc-status s-siteid s-reason s-queuename\n' +
      '2026-03-01 10:00:00 192.0.2.10 50111 10.0.0.5 443 HTTP/1.1 GET /a?b=1 503 2 QueueFull ShopPool\n',
    '#Software: IIS Advanced Logging Module\n' +
      '#Fields:  date-local time-local cs-method cs-uri-stem c-ip cs(User-Agent) sc-status TimeTakenMS\n' +
      '2026-03-01 10:00:00.250 GET /a "192.0.2.10" "Demo/1.0 (test)" 200 15\n',
    '#Version: 1.0\n#Fields: date time x-edge-location c-ip cs-uri-stem sc-status cs(User-Agent) time-taken\n' +
      '2026-03-01\t10:00:00\tAAA1-C1\t192.0.2.10\t/clip.mp4\t206\tDemo/1.0%20(test)\t0.250\n',
  ],
  learn,
  suits: ({ fields }) => fields !== null,
  reader: (settings, environment) => new W3cReader(settings, environment),
  describe,
};
