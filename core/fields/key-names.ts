// The names under which logs write the standard fields: keys of records, pairs in a line, and servers' variables.
import { unitsEnding } from '../time/durations';
import type { DurationUnit } from '../time/durations';
import { STANDARD_FIELDS } from './fields';
import { W3C_NAMES } from './names';

/** A standard field, or what gives some: `request` a request line, `target` a path with its query. */
export type Slot = keyof typeof NAMES;

export interface Meaning {
  slot: Slot;
  /** Of two keys for one field, the lower rank takes it. */
  rank: number;
  /** The name is too common to be trusted outside a record of a request. */
  weak: boolean;
  /** The unit of a duration, where the name settles it. */
  unit: DurationUnit | null;
  /** Whether that is because the name ends in its unit. */
  statesUnit?: boolean;
}

/**
 * Best first, in `plainKey`'s spelling.
 * A `?` marks a weak name. The slots are filled in this order, and weak names after all others.
 */
const NAMES = {
  time: `@timestamp time timestamp ts @t datetime timeiso8601 timelocal asctime realtimetimestamp eventtime
    logtime timeutc timestamputc utctime timegenerated timecreated tdate recordtimerepr timeunixnano timemillis
    instant startutc startlocal starttime edgestarttimestamp requesttimeepoch msec date t created createdat`,
  level: `levelname loglevel level severitytext severity lvl @l @level leveldisplayname recordlevelname
    priority`,
  target: `requesturi urloriginal originalurl reqoriginalurl clientrequesturi csuri`,
  path: `path urlpath requestpath reqpath httppath uripath csuristem clientrequestpath requrl requri requesturl
    httprequestrequesturl httptarget httpurl httpuri ?uri ?url ?urlfull ?endpoint`,
  request: `request requestline httprequest`,
  method: `method requestmethod httpmethod reqmethod httprequestmethod httprequestrequestmethod
    clientrequestmethod csmethod verb`,
  status: `status statuscode httpstatus httpstatuscode resstatuscode resstatus responsestatus responsestatuscode
    httpresponsestatuscode responsecode httprequeststatus downstreamstatus edgeresponsestatus scstatus ?code`,
  query: `query urlquery querystring uriquery csuriquery ?args`,
  protocol: `protocol serverprotocol requestproto requestprotocol httprequestprotocol clientrequestprotocol
    httpprotocol csversion csprotocolversion ?proto ?httpversion`,
  client: `client clientip requestclientip clientaddress clienthost clientaddr remoteaddr remoteip remoteaddress
    remotehost requestremoteip requestremoteaddr reqremoteaddress reqip httprequestremoteip httpclientip
    downstreamremoteaddress cip ip ipaddress ?sourceip ?srcip ?sourceaddress ?remote`,
  user: `user username remoteuser clientusername csusername`,
  host: `host httphost requesthost reqheadershost reqhost clientrequesthost urldomain vhost cshost ?servername
    ?authority hostname`,
  bytes: `bytes bodybytessent bytessent responsesize responsebytes responselength httpresponsebodybytes
    httpresponsebytes httprequestresponsesize downstreamcontentsize edgeresponsebytes resheaderscontentlength
    scbytes ?bytesout ?size ?bodysize`,
  duration: `duration requesttime eventduration responsetime latency elapsed took timetaken elapsedtime
    requestduration httprequestlatency responseduration executiontime processingtime reqtime
    resptime reqduration respduration ?rt`,
  referrer: `referrer referer httpreferer httpreferrer httprequestreferrer httprequestreferer reqheadersreferer
    requestheadersreferer requestreferer clientrequestreferer csreferer csreferrer`,
  agent: `agent useragent httpuseragent useragentoriginal reqheadersuseragent requestheadersuseragent
    requestuseragent httprequestuseragent clientrequestuseragent csuseragent ?ua`,
  message: `message msg @m @message renderedmessage shortmessage textpayload jsonpayloadmessage fieldsmessage
    recordmessage logmessage @mt messagetemplate event log`,
};

const CUSTOMARY_UNITS: Record<string, DurationUnit> = {
  requesttime: 's',
  eventduration: 'ns',
  timetaken: 'ms',
  took: 'ms',
};

/** `rt` and `reqtime` are short for nginx's `$request_time`, in seconds with a fraction. Others write whole milliseconds under them. */
export const isSecondsByCustom = (key: string, amounts: readonly string[]): boolean =>
  /^(?:rt|reqtime)$/i.test(key) && amounts.some((amount) => amount.includes('.'));

/** The variables of nginx that give each field, best first. Apache's directives are given these names too. */
export const SERVER_VARIABLES = {
  client: 'remote_addr remote_host http_x_forwarded_for http_x_real_ip http_cf_connecting_ip peer',
  status: 'status original_status',
  bytes: 'body_bytes_sent bytes_sent',
  duration: 'request_time request_time_us request_time_ms seconds upstream_response_time',
  user: 'remote_user',
  host: 'host http_host server_name',
  referrer: 'http_referer http_referrer',
  agent: 'http_user_agent',
  method: 'request_method',
  protocol: 'server_protocol',
  target: 'request_uri uri_with_args',
  path: 'uri document_uri',
  query: 'args query_string query_with_mark',
} satisfies Partial<Record<Slot, string>>;

const WEAK_RANK = 10_000;

const MEANINGS = new Map<string, Meaning>();
for (const [slot, names] of Object.entries(NAMES)) {
  for (const marked of names.split(/\s+/)) {
    const weak = marked[0] === '?';
    const name = weak ? marked.slice(1) : marked;
    const rank = MEANINGS.size + (weak ? WEAK_RANK : 0);
    MEANINGS.set(name, { slot: slot as Slot, rank, weak, unit: CUSTOMARY_UNITS[name] ?? null });
  }
}

/** In lower case and without punctuation, so that `remote_addr`, `remote.addr` and `RemoteAddr` are one name. */
export const plainKey = (key: string): string =>
  key
    .toLowerCase()
    .replace('µ', 'u')
    .replace(/[^\p{L}\d@]/gu, '');

function lookUp(key: string): Meaning | null {
  // Sluice gives this prefix to a column that is not the field of its name.
  if (key[0] === '_' && STANDARD_FIELDS.has(key.slice(1)) && key !== '_time') return null;
  const name = plainKey(key);
  const known = MEANINGS.get(name);
  if (known) return key === 'responseTime' ? { ...known, unit: 'ms' } : known;
  for (const [start, unit] of unitsEnding(name)) {
    const stem = MEANINGS.get(start);
    if (stem?.slot === 'duration') return { ...stem, unit, statesUnit: true };
    // `time_ms` is a count since 1970 as often as a duration; only the first fits the field.
    if (stem?.slot === 'time' && unit !== 's') return stem;
  }
  return null;
}

const seen = new Map<string, Meaning | null>();

export function meaningOf(key: string): Meaning | null {
  let meaning = seen.get(key);
  if (meaning === undefined) {
    if (key.length > 64) return null;
    // Some logs use ids as keys.
    if (seen.size > 10_000) seen.clear();
    meaning = lookUp(key);
    // A copy, since a slice would keep its whole line in memory.
    seen.set([...key].join(''), meaning);
  }
  return meaning;
}

/** The meaning of a standard field's own name, and of no other. */
export const standardMeaningOf = (key: string): Meaning | null =>
  STANDARD_FIELDS.has(key) ? meaningOf(key) : null;

/** The field that a filter should use for a key that filled this slot, unless the key already works there. */
export function aliasOf(key: string, slot: Slot): string | null {
  if (slot === 'request' || STANDARD_FIELDS.has(key.toLowerCase()) || W3C_NAMES.has(key)) return null;
  return slot === 'target' ? 'path' : slot;
}
