// The access logs of Apache, nginx and all that copy them, with whatever was configured in front and behind.
import { durationOf, toMillis } from '../../core/time/durations';
import { Entry, extraName } from '../entry';
import type { Environment, Format, Reader } from '../format';
import type { Step, Template } from '../template';
import type { Description, TextFormat } from '../text/text-format';
import { clientOf, setClfTime, setIsoTime, wholeOrText } from '../values';
import { frontSteps, hasBareHosts, readFront } from './access-front';
import { cutAccessLine, holdsAnotherLine, isNearMiss, setLoggedRequest } from './access-line';
import type { AccessLine } from './access-line';
import { mayBeHost } from './access-places';
import { namesUnit, planTail, tailWords } from './access-tail';
import type { TailColumn, TailPlan, TailSample } from './access-tail';
import { isAddress, isDomain } from './addresses';
import { parseApacheError, parseNginxError } from './error-logs';
import { presentText, unescapeText } from './escapes';
import { BROKEN_QUOTE, splitWords } from './words';
import type { Word } from './words';

interface AccessSettings {
  bareHosts: boolean;
  /** By the shape of the tail, commonest first. A shape that is not here is judged line by line. */
  plans: [shape: string, plan: TailPlan][];
  /** Shapes in which the number after the status is a second status, such as the upstream's, and not the size. */
  refused: string[];
  /** Whether most lines have a referrer and an agent. */
  combined: boolean;
  /** Whether any line is an access line. */
  seen: boolean;
}

const MAX_TAIL_WORDS = 200;
const TLS = /^(?:TLS|SSL|-$)/;
const STANDARD_TAILS = ['', ' "-" "-"'].map((tail) => splitWords(tail));

function shapeOf(words: readonly Word[]): string {
  let shape = '';
  for (const { opening } of words) shape += opening || ' ';
  return shape;
}

function learn(lines: readonly string[]): AccessSettings {
  const fronts: string[] = [];
  const shapes = new Map<string, TailSample[]>(
    STANDARD_TAILS.map((words) => [shapeOf(words), [{ words, bytes: 0 }]]),
  );
  const repeatsStatus = new Map<string, boolean>();
  let combined = 0;
  for (const line of lines) {
    const cut = cutAccessLine(line);
    if (!cut || isNearMiss(line, cut) || holdsAnotherLine(line.slice(cut.tailAt))) continue;
    fronts.push(cut.front);
    const words = tailWords(line, cut.tailAt);
    const shape = shapeOf(words);
    if (cut.bytes !== '-' && shape[0] === ' ' && /^\d+$/.test(words[0].text))
      repeatsStatus.set(shape, cut.bytes === cut.status && repeatsStatus.get(shape) !== false);
    if (shape.includes('""')) combined++;
    if (words.length > MAX_TAIL_WORDS || words.some(({ broken }) => broken)) continue;
    if (!shapes.has(shape)) shapes.set(shape, []);
    shapes.get(shape)?.push({ words, bytes: Number(cut.bytes) || 0 });
  }
  const plans = [...shapes]
    .sort(([, one], [, other]) => other.length - one.length)
    .map(([shape, samples]): [string, TailPlan] => [shape, planTail(samples)]);
  // The first line may have lost its beginning.
  const bareHosts = hasBareHosts(fronts.length > 2 ? fronts.slice(1) : fronts);
  return {
    bareHosts,
    plans,
    refused: [...repeatsStatus].flatMap(([shape, repeats]) => (repeats ? shape : [])),
    seen: fronts.length > 0,
    combined: combined > 0 && combined * 2 >= fronts.length,
  };
}

function fits({ prefix, suffix, unit }: TailColumn, { text }: Word): boolean {
  if (!text.startsWith(prefix) || !text.endsWith(suffix)) return false;
  const value = text.slice(prefix.length, text.length - suffix.length);
  if (unit === 'named') return value === '-' || namesUnit(value);
  return !unit || /^(?:-1?|[\d./]*)$/.test(value);
}

class AccessReader implements Reader {
  private readonly plans: Map<string, TailPlan>;

  constructor(
    private readonly settings: AccessSettings,
    private readonly environment: Environment,
  ) {
    this.plans = new Map(settings.plans);
  }

  parse(text: string): Entry | null {
    const entry = this.parseAccess(text.trim());
    if (entry || !this.settings.seen) return entry;
    // A server in a container writes its errors among its requests.
    const { zone } = this.environment;
    return parseNginxError(text, zone) ?? parseApacheError(text, zone);
  }

  private parseAccess(line: string): Entry | null {
    const cut = cutAccessLine(line);
    if (!cut || isNearMiss(line, cut) || (cut.flaw && holdsAnotherLine(`${cut.request}"`))) return null;
    const entry = new Entry();
    const { zone } = this.environment;
    if (!setClfTime(entry, cut.time, zone) && !setIsoTime(entry, cut.time, zone)) return null;
    if (cut.front && !readFront(entry, cut.front, this.settings.bareHosts)) return null;
    if ((cut.middle || !cut.front) && !readMiddle(entry, cut)) return null;
    setLoggedRequest(entry, cut.request);
    if (cut.status && cut.status !== '-') entry.status = Number(cut.status);
    if (cut.bytes !== '-') entry.bytes = Number(cut.bytes);
    const words = tailWords(line, cut.tailAt);
    if (words.length > MAX_TAIL_WORDS || this.isRefused(words)) return null;
    const known = this.planOf(words);
    const flaw = cut.flaw ?? (words.some(({ broken }) => broken) ? BROKEN_QUOTE : null);
    if (flaw) entry.repair(flaw);
    if ((entry.repaired || !known) && holdsAnotherLine(line.slice(cut.tailAt))) return null;
    const plan = known ?? planTail([{ words, bytes: entry.bytes ?? 0 }]);
    const { columns } = plan;
    for (let at = 0; at < words.length; at++) this.setTailValue(entry, columns[at], words[at].text);
    if (!known) this.noteGuess(entry, plan);
    return entry;
  }

  /** The file's warnings tell only of the tails in its first lines. */
  private noteGuess(entry: Entry, { warning, unitWarning }: TailPlan): void {
    if (warning) entry.note('doubt end in several numbers, of which none is taken as the duration');
    else if (unitWarning && !this.environment.durationUnit)
      entry.note('doubt end in a number that is taken as the duration, in a unit that is a guess');
  }

  private isRefused(words: readonly Word[]): boolean {
    return this.settings.refused.length > 0 && this.settings.refused.includes(shapeOf(words));
  }

  template(line: string): Template | null {
    const cut = cutAccessLine(line);
    const steps = cut && !cut.middle && frontSteps(cut.front, this.settings.bareHosts);
    if (!cut || !steps) return null;
    const words = tailWords(line, cut.tailAt);
    const columns = this.planOf(words)?.columns;
    if (!columns || this.isRefused(words)) return null;
    steps.push(
      { before: ' [', scan: 'bare', role: cut.time.includes('/') ? 'clf-time' : 'iso-time' },
      { before: '] "', scan: 'quoted', role: 'request' },
      { before: '" ', scan: 'bare', role: 'status' },
      { before: ' ', scan: 'bare', role: 'bytes' },
    );
    let fixed = '';
    for (const [at, { opening, text }] of words.entries()) {
      const { name, standard, prefix, suffix, unit } = columns[at];
      const value = text.slice(0, text.length - suffix.length);
      if (unit === 'mixed' || unit === 'named' || (!opening && value.includes(' '))) return null;
      fixed += ` ${opening}${prefix}`;
      if (text !== '[]' || prefix !== '[') {
        const step: Step = { before: fixed, scan: opening ? 'quoted' : 'bare' };
        if (!opening && !unit) step.noBackslash = step.noList = true;
        if (unit) steps.push({ ...step, role: 'duration', unit: this.environment.durationUnit ?? unit });
        else
          steps.push(
            standard ? { ...step, field: name } : { ...step, field: extraName(name), decode: 'digits' },
          );
        fixed = '';
      }
      fixed += opening ? '"' : suffix;
    }
    return { steps, end: fixed + (line.endsWith(' ') ? ' ' : '') };
  }

  private planOf(words: readonly Word[]): TailPlan | null {
    const plan = this.plans.get(shapeOf(words));
    return plan?.columns.every((column, at) => fits(column, words[at])) ? plan : null;
  }

  private setTailValue(
    entry: Entry,
    { name, standard, prefix, suffix, unit }: TailColumn,
    word: string,
  ): void {
    const text = word.slice(prefix.length, word.length - suffix.length);
    if (unit === 'named') entry.duration = durationOf(text, 'ms') ?? null;
    else if (unit) {
      // Of Apache's `%T/%D`, the second.
      const amount = parseFloat(text.slice(text.indexOf('/') + 1));
      const spelt = unit === 'mixed' ? (text.includes('.') ? 's' : 'us') : unit;
      entry.duration = toMillis(amount, this.environment.durationUnit ?? spelt);
    } else if (standard) entry[name as 'referrer' | 'agent' | 'host'] = presentText(text);
    else if (text !== '' || prefix !== '[') entry.keep(name, wholeOrText(unescapeText(text)));
  }
}

/** Between time and request: the client, protocol and cipher of Apache's ssl_request log, or else a host. */
function readMiddle(entry: Entry, { front, middle, status }: AccessLine): boolean {
  // The time may come first, and then all that is usually in front of it.
  if (!front && status && / - \S+$/.test(middle)) return readFront(entry, middle, false);
  const values = splitWords(middle).map(({ text }) => text);
  if (values.length > 4) return false;
  if (!front) {
    const isTlsLog = values.length === 3 && TLS.test(values[1]) && mayBeHost(values[0]);
    if (values.length === 0 || !(isAddress(values[0]) || isDomain(values[0]) || isTlsLog)) return false;
    if (isDomain(values[0]) && isAddress(values[1] ?? '')) entry.host = values.shift() ?? null;
    entry.client = clientOf(values.shift() ?? '');
  }
  const tls = values.length === 2 && TLS.test(values[0]);
  for (const [at, value] of values.entries()) {
    if (tls) entry.keep(at === 0 ? 'ssl_protocol' : 'ssl_cipher', presentText(value));
    else if (entry.host === null && isDomain(value)) entry.host = value;
    else entry.keep(`before_request${at + 1}`, wholeOrText(value));
  }
  return true;
}

function describe({ plans }: AccessSettings): Description {
  const timed = plans.find(([, { columns }]) => columns.some(({ unit }) => unit))?.[1];
  const unit = timed?.columns.find((column) => column.unit)?.unit;
  const warnings = new Set(plans.flatMap(([, plan]) => plan.warning ?? []));
  return {
    durationUnit: unit && unit !== 'mixed' && unit !== 'named' ? unit : null,
    warnings: [...warnings],
    unitWarning: timed?.unitWarning,
    aliases: timed?.durationKey ? { [timed.durationKey]: 'duration' } : undefined,
  };
}

const reader = (settings: AccessSettings, environment: Environment): Reader =>
  new AccessReader(settings, environment);
const BRACKETED_DATE = /\[\d+[/-]/;
const LINE = '192.0.2.10 - - [01/Mar/2026:10:00:00 +0100] "GET /cart?id=7 HTTP/1.1" 200 512';

export const combined: TextFormat<AccessSettings> = {
  name: 'combined',
  title: 'Apache or nginx access log (combined)',
  samples: [
    `${LINE} "https://example.com/" "Demo/1.0 (test)"\n`,
    `shop.example.com:443 ${LINE} "-" "Demo/1.0" 48000\n`,
    `203.0.113.9, ${LINE} "-" "Demo/1.0" "-" rt=0.120 urt="0.118"\n`,
    `${LINE} "-" "Demo/1.0" 310 0.004 [shop-web-80] [] 10.1.0.7:8080 512 0.004 200 5f1c0de4\n`,
    `${LINE} "-" "Demo/1.0" 17 "shop@docker" "http://10.1.0.7:80" 3ms\n`,
  ],
  needs: BRACKETED_DATE,
  learn,
  suits: (settings) => settings.combined,
  reader,
  describe,
};

export const common: Format<AccessSettings> = {
  name: 'common',
  title: 'Apache or nginx access log (common)',
  samples: [
    `${LINE}\n`,
    '[01/Mar/2026:10:00:00 +0100] 192.0.2.10 TLSv1.3 TLS_AES_128_GCM_SHA256 "GET /cart HTTP/1.1" 512\n',
  ],
  needs: BRACKETED_DATE,
  learn,
  reader,
  describe,
};
