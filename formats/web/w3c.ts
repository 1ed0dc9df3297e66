// The W3C extended format: IIS, HTTPERR, Advanced Logging, Azure App Service, CloudFront and others.
import type { DurationUnit } from '../../core/time/durations';
import { isBlank } from '../entries';
import type { Entry } from '../entry';
import type { Environment, HeadingPlace, Reader } from '../format';
import type { Template } from '../template';
import { trialEnvironment } from '../text/text-format';
import type { TextFormat } from '../text/text-format';
import { columnsOf } from './w3c-columns';
import {
  beginsWithDigit,
  dateOf,
  fieldListOf,
  gmtOffsetOf,
  hasDateColumn,
  unitOfRemark,
  unitOfSoftware,
} from './w3c-header';
import type { FieldList, Header } from './w3c-header';
import { exactLayout, guessLayout } from './w3c-headerless';
import type { Layout } from './w3c-headerless';
import { w3cHeading } from './w3c-heading';
import { W3cRecords } from './w3c-records';
import { isCloudFront, W3cRows } from './w3c-rows';
import { splitRow } from './w3c-split';

interface W3cSettings extends Pick<Header, 'style' | 'separator'> {
  /** The columns of rows above the first `#Fields`. */
  assumed: Layout | null;
  /** The first columns known, or null if this is no W3C log. */
  fields: string | null;
  /** Whether some `#Fields` has no date column. */
  dateless: boolean;
  /** The unit of `time-taken`. */
  unit: DurationUnit;
  /** The first `#Software` line. */
  software?: string;
}

/** False for a line that ends in a whole number. That takes a look at a few characters, and no search. */
function mayEndInFraction(line: string): boolean {
  let at = line.length - 1;
  while (line.charCodeAt(at) >= 48 && line.charCodeAt(at) <= 57) at--;
  return at === line.length - 1 || line[at] === '.';
}

/** The standard says seconds, and those who follow it write a fraction. IIS counts milliseconds. */
function learnUnit(lines: readonly string[], fields: string, software = ''): DurationUnit {
  const top = lines.slice(0, Math.max(0, lines.findIndex(beginsWithDigit)));
  const implied = top.map(unitOfRemark).find(Boolean) ?? unitOfSoftware(software);
  if (implied) return implied;
  const columns = columnsOf(fields);
  const at = columns.findIndex(({ name }) => name.toLowerCase() === 'time-taken');
  const hasFraction = (line: string): boolean => {
    const { values } = splitRow(line, columns.length);
    return values.length === columns.length && /^\d*\.\d+$/.test(values[at]);
  };
  const candidates = at === columns.length - 1 ? lines.filter(mayEndInFraction) : lines;
  const isInSeconds = (line: string): boolean => /\s\d*\.\d+(?:\s|$)/.test(line) && hasFraction(line);
  return at >= 0 && candidates.some(isInSeconds) ? 's' : 'ms';
}

function learn(lines: readonly string[]): W3cSettings {
  const lists = lines.map(fieldListOf);
  const first = lists.findIndex((list) => list?.fields);
  const { style, separator } = lists[first] ?? {};
  const above = lines
    .slice(0, first < 0 ? undefined : first)
    .filter((line) => !isBlank(line) && line[0] !== '#');
  const assumed = style ? null : guessLayout(above, lists[first]?.fields ?? null);
  const fields = lists[first]?.fields ?? assumed?.[1] ?? null;
  const dateless = lists.some((list) => list !== null && !list.style && !hasDateColumn(list.fields));
  const software = lines.find((line) => line.startsWith('#Software:'));
  const unit = fields === null ? 'ms' : learnUnit(lines, fields, software);
  return { assumed, fields, dateless, unit, software, ...(style && { style, separator }) };
}

const unitOf = (fields: string, learnt: DurationUnit): DurationUnit =>
  isCloudFront(fields) ? 's' : /timetakenms/i.test(fields) ? 'ms' : learnt;

/** The same header gives the same text, in whatever order its parts were learnt. */
const contextOf = ({ fields, date, offset, style, separator, earlier, unit }: Header): string =>
  JSON.stringify({ fields, date, offset, style, separator, earlier, unit });

/** Each is tried on every row that does not fit its own header. */
const MAX_EARLIER = 4;
const MOST_RECENT = 64;

export class W3cReader implements Reader {
  private header!: Header;
  /** One of these reads the rows under the present header, if there is one. */
  rows!: W3cRows | null;
  private records!: W3cRecords | null;
  private earlier: W3cRows[] = [];
  private saved = '';
  /** A merged export may go back and forth between a few headers at every row. */
  private readonly recentRows = new Map<string, W3cRows>();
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
    if (beginsWithDigit(line)) return false;
    const text = line.trimStart();
    const list = fieldListOf(text);
    if (list === null && text[0] !== '#') return this.repeatsNames(text);
    this.latestDate = dateOf(text) ?? this.latestDate;
    const next = { ...this.header, ...(list && this.changedTo(list)) };
    if (/^#GMT-Offset:/i.test(text)) next.offset = gmtOffsetOf(text);
    next.unit = text.startsWith('#Software:') ? unitOfSoftware(text) : (unitOfRemark(text) ?? next.unit);
    // With nothing learnt, the context must carry all that the directives say.
    const isUntaught = this.settings.fields === null;
    const lacksDate = next.fields === '' ? isUntaught : !next.style && !hasDateColumn(next.fields);
    next.date = this.settings.dateless || lacksDate ? (this.latestDate ?? next.date) : null;
    const context = contextOf(next);
    if (context !== (this.saved || contextOf(this.header))) this.load(context);
    return true;
  }

  heading(place: HeadingPlace): string[] {
    const { header, rows, settings } = this;
    if (!header.fields) return [];
    const needsUnit = rows && !rows.unitIsOpen && !rows.cloudFront && /time-taken/i.test(header.fields);
    return w3cHeading(header, needsUnit ? rows.unit : null, settings.software, place);
  }

  /** Some of Exchange's logs also name their columns in a line above the directives. */
  private repeatsNames(line: string): boolean {
    const { separator, fields } = this.header.fields ? this.header : this.settings;
    return separator === ',' && line.trimEnd().replaceAll(',', ' ') === fields;
  }

  private changedTo({ fields, style, separator }: FieldList): Partial<Header> {
    const { header } = this;
    const before = [header.style ? '' : header.fields, ...(header.earlier ?? [])];
    const earlier = before.filter((list) => list !== '' && list !== fields).slice(0, MAX_EARLIER);
    return { fields, style, separator, earlier: earlier.length > 0 ? earlier : undefined };
  }

  parse(text: string): Entry | null {
    const { rows } = this;
    if (!rows) return this.records?.parse(text) ?? null;
    return (
      rows.parse(text) ??
      this.parseUnderEarlier(text) ??
      rows.parseUnsound(text) ??
      this.parseInDefaultLayout(text)
    );
  }

  template(line: string): Template | null {
    const template = (this.rows ?? this.records)?.template(line) ?? null;
    // A short row may be one of an earlier header.
    const count = template?.steps.length;
    return template?.isRepaired && this.earlier.some(({ columns }) => columns.length === count)
      ? null
      : template;
  }

  private parseUnderEarlier(text: string): Entry | null {
    const entry = this.earlier.find((rows) => rows.fitsWell(text))?.parse(text) ?? null;
    entry?.repair('a row that fits an earlier #Fields line');
    return entry;
  }

  private parseInDefaultLayout(text: string): Entry | null {
    const fields = exactLayout(text);
    if (fields === null) return null;
    const entry = this.rowsUnder({ fields, date: null, offset: null, unit: 'ms' }).parse(text);
    entry?.repair('a row that fits a server’s default columns, and not its #Fields line');
    return entry;
  }

  private rowsUnder(header: Header, key = contextOf(header)): W3cRows {
    if (this.recentRows.size > MOST_RECENT) this.recentRows.clear();
    if (!this.recentRows.has(key)) this.recentRows.set(key, this.createRows(header));
    return this.recentRows.get(key) as W3cRows;
  }

  private createRows(header: Header): W3cRows {
    const { durationUnit, zone } = this.environment;
    const { fields, unit } = header;
    const isOpen =
      this.settings.fields === null &&
      !durationUnit &&
      !unit &&
      /time-taken/i.test(fields) &&
      !isCloudFront(fields);
    return new W3cRows(header, durationUnit ?? unitOf(fields, unit ?? this.settings.unit), zone, isOpen);
  }

  private load(context: string): void {
    const { settings } = this;
    this.saved = context;
    this.header = context
      ? JSON.parse(context)
      : { fields: settings.assumed?.[1] ?? '', date: null, offset: null };
    const { header } = this;
    this.records = header.style ? new W3cRecords(header, this.environment) : null;
    this.rows = header.fields && !header.style ? this.rowsUnder(header, context) : null;
    this.earlier = (header.earlier ?? []).map((fields) =>
      this.rowsUnder({ ...header, fields }, `${context} ${fields}`),
    );
  }
}

function describe(settings: W3cSettings): { durationUnit: DurationUnit | null; warnings: string[] } {
  const fields = settings.fields ?? '';
  if (settings.style) {
    const header = { ...settings, fields, date: null, offset: null };
    return { durationUnit: new W3cRecords(header, trialEnvironment()).unit, warnings: [] };
  }
  const durationUnit = /time-taken|timetakenms/i.test(fields) ? unitOf(fields, settings.unit) : null;
  if (!settings.assumed) return { durationUnit, warnings: [] };
  const [title, assumed] = settings.assumed;
  const warning = title
    ? `The first rows have no #Fields line above them. They are read in the layout of ${title}: ${assumed}`
    : 'The first rows have no #Fields line above them. They are read with the one below them.';
  return { durationUnit, warnings: [warning] };
}

export const w3c: TextFormat<W3cSettings> = {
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
    '#Software: Microsoft Exchange Server\n#Fields: date-time,connector-id,remote-endpoint,event,data\n' +
      '2026-03-01T10:00:00.250Z,Inbound,192.0.2.10:50111,>,"250 ready, go on"\n',
    '#separator \\x09\n#fields\tts\tid.orig_h\tid.resp_h\tmethod\turi\tstatus_code\n' +
      '1772359200.250000\t192.0.2.10\t10.0.0.5\tGET\t/cart\t200\n',
  ],
  learn,
  // Such rows had a #Fields line, although the examples come without it.
  learnAmongOthers: (lines) => ({ ...learn(lines), assumed: null }),
  suits: ({ fields }) => fields !== null,
  reader: (settings, environment) => new W3cReader(settings, environment),
  describe,
};
