// The parts of HAProxy's line for a connection, which its reader and its template share.
import { MINUTE } from '../../core/time/zone';

export const CONNECTION = /^(\S+:\d+) \[(\d\d\/[A-Za-z]{3}\/\d{4}:[\d:.]{8,15}(?: [+-]\d{4})?)\] /;

export const ROUTE = /^(\S+) ([^\s/]+)\/(\S+) ([-+\d/]+) /;

export const HTTP_RESULT =
  /(-1|\d{1,3}) \+?(\d{1,15}) (\S+) (\S+) (\S{4}) ([+\d/]+) ([\d/]+)(?: \{([^}]*)\})?(?: \{([^}]*)\})?(?: |$)/y;

export const TCP_RESULT = /\+?(\d{1,15}) (\S{2}) ([+\d/]+) ([\d/]+)(?: |$)/y;

export const HTTP_TIMERS = ['request_ms', 'queue_ms', 'connect_ms', 'response_ms'];

export const TCP_TIMERS = ['queue_ms', 'connect_ms'];

export const COUNTS = ['actconn', 'feconn', 'beconn', 'srv_conn', 'retries', 'srv_queue', 'backend_queue'];

/** A header's offset is lent to a request that then ends within this long of the header's time. */
export const SAME_CLOCK = 10 * MINUTE;
