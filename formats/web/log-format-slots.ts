// Decides which variable of a log format gives which field, and what each can look like.
import type { DurationUnit } from '../../core/api/options';
import { extraName } from '../entry';
import type { Role } from '../template';
import type { Variable } from './log-format-parts';
import { badFormat } from './log-format-text';
import { tellsTime, TIME_PIECES } from './strftime';

export interface Slot extends Variable {
  /** How it is read, if it gives an indexed field. */
  role?: Role | 'time-piece';
  /** The standard field that takes it as text. */
  field?: 'user' | 'host' | 'query' | 'protocol' | 'referrer' | 'agent';
  unit?: DurationUnit;
  /** Sticky. For a value whose spelling shows where it ends. */
  pattern?: RegExp;
  /** Whether it may hold spaces, other than those of a list. */
  spaced: boolean;
}

type Meaning = Pick<Slot, 'role' | 'field' | 'unit'>;

/** Each row is one field. Of its variables, the first that a format has takes it. */
const SOURCES: Record<string, Meaning>[] = [
  { msec: { role: 'epoch' }, time_iso8601: { role: 'iso-time' }, time_local: { role: 'clf-time' } },
  each('remote_addr remote_host http_x_forwarded_for http_x_real_ip http_cf_connecting_ip peer', {
    role: 'client',
  }),
  each('status original_status', { role: 'status' }),
  each('body_bytes_sent bytes_sent', { role: 'bytes' }),
  {
    request_time: { role: 'duration', unit: 's' },
    request_time_us: { role: 'duration', unit: 'us' },
    request_time_ms: { role: 'duration', unit: 'ms' },
    ...each('seconds upstream_response_time', { role: 'duration', unit: 's' }),
  },
  each('remote_user', { field: 'user' }),
  each('host http_host server_name', { field: 'host' }),
  each('http_referer http_referrer', { field: 'referrer' }),
  each('http_user_agent', { field: 'agent' }),
];
/** These count only where there is no request line. */
const REQUEST_SOURCES: Record<string, Meaning>[] = [
  each('request_method', { role: 'method' }),
  each('server_protocol', { field: 'protocol' }),
  { ...each('request_uri uri_with_args', { role: 'target' }), ...each('uri document_uri', { role: 'path' }) },
];

function each(ids: string, meaning: Meaning): Record<string, Meaning> {
  return Object.fromEntries(ids.split(' ').map((id) => [id, meaning]));
}

const TIME_PATTERNS = new Map([
  ['time_local', /\d\d\/[A-Za-z]{3}\/\d{4}:\d\d:\d\d:\d\d [+-]\d\d:?\d\d/y],
  ['time_iso8601', /\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d(?:[.,]\d+)?(?:Z|[+-]\d\d:?\d\d)?/y],
]);
const ROLE_PATTERNS: Partial<Record<string, RegExp>> = {
  epoch: /\d{9,19}(?:\.\d+)?/y,
  status: /\d{3}|-|/y,
  bytes: /\d{1,15}|-|/y,
  duration: /\d+(?:\.\d+)?|-1|-|/y,
};
const UNSPACED =
  /^(?:remote_(?:addr|host|port)|peer|ident|host|port|pid|server_\w+|scheme|ssl_(?:protocol|cipher)|bytes_\w+|connection\w*|request_(?:method|length|time\w*|id)|upstream_(?:addr|status|\w+_(?:time|length|status))|http_x_forwarded_for)$/;

/** Variables with nothing between them can be told apart only by their spelling. */
function joinAdjacent(variables: readonly Variable[]): Variable[] {
  const joined: Variable[] = [];
  for (const variable of variables) {
    const last = joined[joined.length - 1];
    if (!last || variable.before || last.id[0] === '%' || startOf(variable)) joined.push({ ...variable });
    else if (last.id === 'uri' && variable.id === 'query_with_mark') last.id = last.name = 'uri_with_args';
    else last.id = last.name = `${last.name}_${variable.name}`;
  }
  return joined;
}

/** The character that a variable always begins with, if there is one. */
export const startOf = ({ id }: Variable): string =>
  /^(?:request_uri|uri|uri_with_args)$/.test(id) ? '/' : '';

function assign(slots: readonly Slot[], sources: Record<string, Meaning>): Slot | undefined {
  const id = Object.keys(sources).find((known) => slots.some((slot) => slot.id === known));
  const slot = slots.find((known) => known.id === id);
  return slot && Object.assign(slot, sources[slot.id]);
}

export function slotsOf(variables: readonly Variable[]): Slot[] {
  const slots = joinAdjacent(variables).map((variable): Slot => ({
    ...variable,
    spaced: !UNSPACED.test(variable.id),
  }));
  const [time] = SOURCES.map((sources) => assign(slots, sources));
  if (!assign(slots, { request: { role: 'request' } })) {
    const [, , target] = REQUEST_SOURCES.map((sources) => assign(slots, sources));
    if (target?.role !== 'target')
      assign(slots, each('args query_string query_with_mark', { field: 'query' }));
  }
  const pieces = slots.filter(({ id }) => id[0] === '%');
  if (!time && pieces.length > 0 && !tellsTime(pieces.map(({ id }) => id[1]).join(''))) {
    throw badFormat('has a time without a year, month and day.');
  }
  const names = new Set<string>();
  for (const slot of slots) {
    if (pieces.includes(slot)) {
      slot.role = 'time-piece';
      slot.pattern = TIME_PIECES.get(slot.id[1]) ?? /\d{3}(?:\d{3})?/y;
    } else if (slot.id !== 'upstream_response_time') {
      slot.pattern = TIME_PATTERNS.get(slot.id) ?? ROLE_PATTERNS[slot.role ?? ''];
    }
    if (slot.role || slot.field) continue;
    slot.name = extraName(slot.name);
    while (names.has(slot.name)) slot.name += '_';
    names.add(slot.name);
  }
  return slots;
}
