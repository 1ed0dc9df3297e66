// Known formats, as data: what their writers mean by values that do not say it themselves.
import type { TextFormat } from '../text/text-format';
import { formatOfKnown } from './known-lines';
import { dialectFinder } from './known-records';
import { APPLICATIONS } from './lines/applications';
import { CLOUDS } from './lines/clouds';
import { PROXIES } from './lines/proxies';
import { SERVERS } from './lines/servers';
import { SYSTEMS } from './lines/systems';
import { APPLICATION_RECORDS } from './records/applications';
import { CLOUD_RECORDS } from './records/clouds';
import { SERVER_RECORDS } from './records/servers';

export const KNOWN_LINES = [...PROXIES, ...CLOUDS, ...SERVERS, ...SYSTEMS, ...APPLICATIONS];

/** Those that are known by a single key come last. */
export const KNOWN_RECORDS = [...CLOUD_RECORDS, ...SERVER_RECORDS, ...APPLICATION_RECORDS];

/** Formats of lines. They are tried before the general ones. */
export const KNOWN_FORMATS: TextFormat[] = KNOWN_LINES.map(formatOfKnown);

/** The dialect of a record with these keys. It depends on nothing but the keys. */
export const dialectOf = dialectFinder(KNOWN_RECORDS);
