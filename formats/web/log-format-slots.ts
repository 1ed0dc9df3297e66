// Decides which variable of a log format gives which field, and what each can look like.
import { meaningOf, SERVER_VARIABLES } from '../../core/fields/key-names';
import type { DurationUnit } from '../../core/time/durations';
import type { TimePieces } from '../../core/time/pieces';
import { STRFTIME, tellsTime } from '../../core/time/strftime';
import { extraName } from '../entry';
import type { Role } from '../template';
import type { Variable } from './log-format-parts';
import { badFormat } from './log-format-text';

export interface FormatSlot extends Variable {
  /** How it is read, if it gives an indexed field. */
  role?: Role | 'time-piece';
  /** The standard field that takes it as text. */
  field?: 'user' | 'host' | 'query' | 'protocol' | 'referrer' | 'agent';
  unit?: DurationUnit;
  /** The piece of the time that it gives. A weekday gives none. */
  piece?: keyof TimePieces;
  /** Sticky. For a value whose spelling shows where it ends. */
  pattern?: RegExp;
  /** Whether it may hold spaces, other than those of a list. */
  spaced: boolean;
}

type Meaning = Pick<FormatSlot, 'role' | 'field' | 'unit'>;

/** Each row is one field. Of its variables, the first that a format has takes it. */
const SOURCES: Record<string, Meaning>[] = [
  { msec: { role: 'epoch' }, time_iso8601: { role: 'iso-time' }, time_local: { role: 'clf-time' } },
  each(SERVER_VARIABLES.client, { role: 'client' }),
  each(SERVER_VARIABLES.status, { role: 'status' }),
  each(SERVER_VARIABLES.bytes, { role: 'bytes' }),
  Object.fromEntries(
    SERVER_VARIABLES.duration
      .split(' ')
      .map((id) => [id, { role: 'duration', unit: meaningOf(id)?.unit ?? 's' }]),
  ),
  ...(['user', 'host', 'referrer', 'agent'] as const).map((field) =>
    each(SERVER_VARIABLES[field], { field }),
  ),
];
/** These count only where there is no request line. */
const REQUEST_SOURCES: Record<string, Meaning>[] = [
  each(SERVER_VARIABLES.method, { role: 'method' }),
  each(SERVER_VARIABLES.protocol, { field: 'protocol' }),
  { ...each(SERVER_VARIABLES.target, { role: 'target' }), ...each(SERVER_VARIABLES.path, { role: 'path' }) },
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

function assign(slots: readonly FormatSlot[], sources: Record<string, Meaning>): FormatSlot | undefined {
  const id = Object.keys(sources).find((known) => slots.some((slot) => slot.id === known));
  const slot = slots.find((known) => known.id === id);
  return slot && Object.assign(slot, sources[slot.id]);
}

export function slotsOf(variables: readonly Variable[], end: string): FormatSlot[] {
  const slots = joinAdjacent(variables).map((variable): FormatSlot => ({
    ...variable,
    spaced: !UNSPACED.test(variable.id),
  }));
  const [time] = SOURCES.map((sources) => assign(slots, sources));
  if (!assign(slots, { request: { role: 'request' } })) {
    const [, , target] = REQUEST_SOURCES.map((sources) => assign(slots, sources));
    if (target?.role !== 'target') assign(slots, each(SERVER_VARIABLES.query, { field: 'query' }));
  }
  const pieces = slots.filter(({ id }) => id[0] === '%');
  if (!time && pieces.length > 0 && !tellsTime(pieces.map(({ id }) => id[1]).join(''))) {
    throw badFormat('has a time without a year, month and day.');
  }
  const names = new Set<string>();
  for (const [at, slot] of slots.entries()) {
    if (pieces.includes(slot)) {
      slot.role = 'time-piece';
      slot.pattern = new RegExp(`(?:${STRFTIME.get(slot.id[1])?.pattern})`, 'y');
      slot.piece = STRFTIME.get(slot.id[1])?.piece;
    } else if (slot.field === 'protocol' && (slots[at + 1]?.before ?? end)[0] === '"') {
      // A decoded path may hold spaces, so the protocol must not take all that is left inside the quotes.
      slot.pattern = /[^ "\\]*/y;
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
