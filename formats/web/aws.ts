// The access logs of AWS load balancers and S3. AWS adds columns at the end, so any number of them is read.
import { toMillis } from '../../core/time/durations';
import type { DurationUnit } from '../../core/time/durations';
import { isoTime } from '../../core/time/spellings';
import { Entry } from '../entry';
import type { Environment, Format, Reader } from '../format';
import type { Purpose, Slot, Step, Template, Test } from '../template';
import { Cutter, run } from '../templates/cutter';
import type { Steps } from '../templates/cutter';
import { stampSlot } from '../templates/stamps';
import { cutClientAndPort, cutProxiedRequest } from '../templates/targets';
import { clientOf, present, setClfTime, setIsoTime, wholeOrText } from '../values';
import { setLoggedRequest, setProxiedRequest } from './access-line';
import { splitPort } from './addresses';
import { presentText, unescapeText } from './escapes';
import { BROKEN_QUOTE, splitWords } from './words';
import type { Word } from './words';

const ELB_TAIL = ['agent', 'ssl_cipher', 'ssl_protocol'];
const ALB_TAIL = [
  ...ELB_TAIL,
  ...(
    'target_group_arn trace_id domain_name chosen_cert_arn matched_rule_priority request_creation_time ' +
    'actions_executed redirect_url error_reason target_port_list target_status_code_list classification ' +
    'classification_reason conn_trace_id transformed_host transformed_uri request_transform_status'
  ).split(' '),
];
const S3_TAIL = (
  'referrer agent version_id host_id signature_version cipher_suite authentication_type host tls_version ' +
  'access_point_arn acl_required source_region'
).split(' ');

const isStandard = (name: string): name is 'agent' | 'referrer' | 'host' =>
  name === 'agent' || name === 'referrer' || name === 'host';
const nameAt = (names: readonly string[], at: number): string => names[at] ?? `extra${at + 1 - names.length}`;
const numberOrNull = (text: string): number | null => (text === '-' ? null : Number(text));

function readTail(entry: Entry, words: readonly Word[], names: readonly string[]): void {
  for (let at = 0; at < words.length; at++) {
    const name = nameAt(names, at);
    if (isStandard(name)) entry[name] = presentText(words[at].text);
    else entry.extra.set(name, wholeOrText(unescapeText(words[at].text)));
    if (words[at].broken && !entry.repaired) entry.repair(BROKEN_QUOTE);
  }
}

const SECONDS = String.raw`(-1|-|\d{1,9}(?:\.\d+)?)`;
const BALANCED = String.raw`(\d{4}-\S+) (\S+) (\S+) (\S+) ${SECONDS} ${SECONDS} ${SECONDS} (\d{1,3}|-) (\d{1,3}|-) (\d{1,15}|-) (\d{1,15}|-) (?=")`;

/** `target` is what the format calls the server behind the balancer. */
function balancerParser(
  start: RegExp,
  target: string,
  tail: readonly string[],
  environment: Environment,
): Reader['parse'] {
  const timers = ['request', target, 'response'].map((stage) => `${stage}_processing_time`);
  const targetStatus = `${target}_status_code`;
  return (text: string): Entry | null => {
    const part = start.exec(text);
    const entry = new Entry();
    if (!part || !setIsoTime(entry, part[2], environment.zone)) return null;
    if (part[1]) entry.keep('type', part[1]);
    entry.keep('elb', part[3]);
    const [address, port] = splitPort(part[4]);
    entry.client = present(address);
    entry.keep('client_port', port);
    entry.keep(target, present(part[5]));
    const seconds = part.slice(6, 9).map((amount) => (amount[0] === '-' ? null : Number(amount)));
    timers.forEach((name, at) => entry.keep(name, seconds[at]));
    const total = seconds.reduce((sum: number, amount) => sum + (amount ?? NaN), 0);
    entry.duration = toMillis(total, environment.durationUnit ?? 's');
    entry.status = numberOrNull(part[9]);
    entry.keep(targetStatus, numberOrNull(part[10]));
    entry.keep('received_bytes', numberOrNull(part[11]));
    entry.bytes = numberOrNull(part[12]);
    const [request, ...words] = splitWords(text, part[0].length);
    if (request.broken) entry.repair(BROKEN_QUOTE);
    // A TCP listener has no request, and one that could not be read has dashes around its URL.
    if (!/^- - -/.test(request.text)) setProxiedRequest(entry, unescapeText(request.text));
    readTail(entry, words, tail);
    return entry;
  };
}

const STAGES = ['first-stage', 'second-stage', 'last-stage'] as const;

function balancerTemplate(
  line: string,
  start: RegExp,
  target: string,
  tail: readonly string[],
  environment: Environment,
): Template | null {
  const part = start.exec(line);
  const time = part && stampSlot('iso', part[2], (text, { zone }) => isoTime(text, zone), environment);
  if (!part || !time) return null;
  const cut = new Cutter(line);
  const next = cut.cursor(0);
  const word = (field: string): Slot => run(String.raw`\S`, { field });
  const count = (text: string, max: number, purpose: Purpose): Slot | null =>
    text === '-' ? null : run(String.raw`\d`, { max, ...purpose });
  if (part[1]) cut.give(...next(part[1]), { field: 'type', isImplied: true });
  next(part[2], time);
  next(part[3], { ...word('elb'), required: true });
  if (!cutClientAndPort(cut, ...next(part[4]))) return null;
  next(part[5], word(target));
  const isTimed = part.slice(6, 9).every((amount) => amount[0] !== '-');
  ['request', target, 'response'].forEach((stage, at) => {
    const column = `${stage}_processing_time`;
    const purpose: Purpose = isTimed
      ? { role: STAGES[at], unit: environment.durationUnit ?? 's', column }
      : { field: column, test: AMOUNT };
    next(
      part[6 + at],
      part[6 + at][0] === '-' ? null : run(String.raw`[\d.]`, { ...purpose, max: 9, decode: 'number' }),
    );
  });
  next(part[9], count(part[9], 3, { role: 'status' }));
  next(part[10], count(part[10], 3, { field: `${target}_status_code`, decode: 'number' }));
  next(part[11], count(part[11], 15, { field: 'received_bytes', decode: 'number' }));
  next(part[12], count(part[12], 15, { role: 'bytes' }));

  const [request, ...words] = splitWords(line, part[0].length);
  const from = part[0].length + 1;
  const to = from + request.text.length;
  if (!/^- - -/.test(request.text) && !cutProxiedRequest(cut, from, to)) return null;
  cut.splice(to + 1, line.length, tailSteps(words, tail));
  return cut.finish();
}

const AMOUNT: Test = { name: 'amount', passes: (text) => /^\d+(?:\.\d+)?$/.test(text), anyDigits: true };

function tailSteps(words: readonly Word[], names: readonly string[]): Steps {
  let end = '';
  const steps = words.map(({ opening }, at): Step => {
    const field = nameAt(names, at);
    const before = `${end} ${opening}`;
    end = opening && '"';
    return {
      before,
      scan: opening ? 'quoted' : 'bare',
      field,
      decode: isStandard(field) ? undefined : 'digits',
      noBackslash: !opening,
      noList: !opening,
    };
  });
  return { steps, end };
}

const ALB_START = new RegExp(`^([a-z][a-z\\d]{1,9}) ${BALANCED}`);
const ELB_START = new RegExp(`^()${BALANCED}`);

/** `own` is the format's kind of line. A log that has those is read with the other kind too, as after a migration. */
function balancerFormat(
  own: 'alb' | 'elb',
): Pick<Format<boolean>, 'learn' | 'suits' | 'reader' | 'describe'> {
  return {
    learn: (lines) => lines.some((line) => (own === 'alb' ? ALB_START : ELB_START).test(line)),
    suits: (seen) => seen,
    reader(seen, environment) {
      const modern = balancerParser(ALB_START, 'target', ALB_TAIL, environment);
      const classic = balancerParser(ELB_START, 'backend', ELB_TAIL, environment);
      return {
        parse: seen ? (text) => modern(text) ?? classic(text) : own === 'alb' ? modern : classic,
        template: (line) =>
          balancerTemplate(line, ALB_START, 'target', ALB_TAIL, environment) ??
          balancerTemplate(line, ELB_START, 'backend', ELB_TAIL, environment),
      };
    },
    describe: () => ({ durationUnit: 's' }),
  };
}

const WORD = '([^ ]+)';
/** S3 does not escape quotes, so the request ends at the first that has a status behind it. */
const S3_REQUEST = String.raw`(?:"((?:(?!" (?:\d{3}|-) )[^]){0,16384})"|-)`;
const S3_START = new RegExp(
  String.raw`^${WORD} ${WORD} \[([^\]]{26,27})\] ${WORD} ${WORD} ${WORD} ${WORD} ${WORD} ${S3_REQUEST} ` +
    String.raw`(\d{3}|-) ${WORD} (\d{1,15}|-) ${WORD} (\d{1,15}(?:\.\d+)?|-) ([^ "]+)`,
);

function parseS3(text: string, { zone, durationUnit }: Environment): Entry | null {
  const part = S3_START.exec(text);
  const entry = new Entry();
  if (!part || !setClfTime(entry, part[3], zone)) return null;
  entry.client = clientOf(part[4]);
  entry.user = present(part[5]);
  setLoggedRequest(entry, part[9] ?? '');
  entry.status = numberOrNull(part[10]);
  entry.bytes = numberOrNull(part[12]);
  entry.duration = toMillis(parseFloat(part[14]), durationUnit ?? 'ms');
  for (const [at, name] of S3_COLUMNS) entry.extra.set(name, wholeOrText(part[at]));
  readTail(entry, splitWords(text, part[0].length), S3_TAIL);
  return entry;
}

/** By group of `S3_START`. */
const S3_COLUMNS = new Map([
  [1, 'bucket_owner'],
  [2, 'bucket'],
  [6, 'request_id'],
  [7, 'operation'],
  [8, 'key'],
  [11, 'error_code'],
  [13, 'object_size'],
  [15, 'turn_around_time'],
]);

function templateOfS3(line: string, unit: DurationUnit): Template | null {
  const part = S3_START.exec(line);
  if (!part) return null;
  const column = (before: string, at: number): Step => ({
    before,
    scan: 'bare',
    field: S3_COLUMNS.get(at),
    decode: 'digits',
  });
  const steps: Step[] = [
    column('', 1),
    column(' ', 2),
    { before: ' [', scan: 'bare', role: 'clf-time' },
    { before: '] ', scan: 'bare', role: 'client' },
    { before: ' ', scan: 'bare', field: 'user' },
    ...[6, 7, 8].map((at) => column(' ', at)),
    { before: ' "', scan: 'quoted', role: 'request' },
    { before: '" ', scan: 'bare', role: 'status' },
    column(' ', 11),
    { before: ' ', scan: 'bare', role: 'bytes' },
    column(' ', 13),
    { before: ' ', scan: 'bare', role: 'duration', unit },
    column(' ', 15),
  ];
  const tail = tailSteps(splitWords(line, part[0].length), S3_TAIL);
  return { steps: [...steps, ...tail.steps], end: tail.end };
}

const BALANCER_SAMPLE =
  '192.0.2.10:50111 10.0.0.5:80 0.001 0.040 0.000 200 200 90 512 "GET https://example.com:443/cart HTTP/1.1" ' +
  '"Demo/1.0" ECDHE-RSA-AES128-GCM-SHA256 TLSv1.2';

export const alb: Format<boolean> = {
  name: 'alb',
  title: 'AWS Application Load Balancer',
  samples: [
    `https 2026-03-01T10:00:00.250000Z app/shop/0123abcd ${BALANCER_SAMPLE} - "Root=1-0-0" "example.com" "-"\n`,
  ],
  ...balancerFormat('alb'),
};

export const elb: Format<boolean> = {
  name: 'elb',
  title: 'AWS Classic Load Balancer',
  samples: [`2026-03-01T10:00:00.250000Z shop ${BALANCER_SAMPLE}\n`],
  ...balancerFormat('elb'),
};

export const s3: Format<null> = {
  name: 's3',
  title: 'Amazon S3 server access log',
  samples: [
    '0123abcd shop-media [01/Mar/2026:10:00:00 +0000] 192.0.2.10 - 5F1C0DE4 REST.GET.OBJECT logo.png ' +
      '"GET /logo.png HTTP/1.1" 404 NoSuchKey 243 - 12 - "-" "Demo/1.0" - aG9zdA== - - - shop-media.s3.example.com -\n',
  ],
  needs: / \[[^\]]{26,27}\] [^ ]/,
  learn: () => null,
  reader: (_, environment) => ({
    parse: (text) => parseS3(text, environment),
    template: (line) => templateOfS3(line, environment.durationUnit ?? 'ms'),
  }),
  describe: () => ({ durationUnit: 'ms' }),
};
