// The texts in a request's line that may be its id. Only a search can tell which of them another log shares.
import type { Row } from '../api/queries';
import { declaredField } from './fields';

export interface RequestId {
  id: string;
  /** Its key says that it is one. */
  isNamed: boolean;
}

const ID_KEY =
  /(?:req(?:uest)?|trace|correlation|corr|transaction|txn|unique|operation|activity)[\W_]?id\)?$|^(?:rid|trace|cf-ray)$/i;
/** These stay the same over many requests. */
const OTHER_KEY =
  /sess|cookie|user|account|tenant|token|key$|version|release|host|server|site|time|date|addr|forwarded/i;
const TOKEN = /[A-Za-z\d][\w-]{6,126}[A-Za-z\d]/g;
/** The trace in a W3C `traceparent`, which is what applications log. */
const TRACE = /^00-([\da-f]{32})-/;
const DATE = /^\d{4}-\d\d-\d\d/;
const LONGEST_READ = 4000;
const MOST_IDS = 4;

/** The likeliest first. An id in the path names what was asked for, and not the request. */
export function requestIds({ fields, raw }: Pick<Row, 'fields' | 'raw'>): RequestId[] {
  const pairs = [
    ...Object.entries(fields).map(([key, value]) => [key, String(value)]),
    ...String(fields.query ?? '')
      .split('&')
      .map((pair) => pair.split('=', 2)),
  ];
  const named = pairs.flatMap(([key, value = '']) =>
    ID_KEY.test(key) ? (value.slice(-128).match(/[\w.-]{4,}$/) ?? []) : [],
  );
  const others = pairs.flatMap(([key, value]) =>
    (declaredField(key) ? key !== 'query' && key !== 'message' : OTHER_KEY.test(key)) ? (value ?? []) : [],
  );
  const tokens = (raw.slice(0, LONGEST_READ).match(TOKEN) ?? []).filter(
    (token) =>
      /\d/.test(token) &&
      /[a-z]/i.test(token) &&
      !DATE.test(token) &&
      !others.some((value) => value.includes(token)),
  );
  return [...new Set([...named, ...tokens])]
    .slice(0, MOST_IDS)
    .map((id) => ({ id: TRACE.exec(id)?.[1] ?? id, isNamed: named.includes(id) || TRACE.test(id) }));
}
