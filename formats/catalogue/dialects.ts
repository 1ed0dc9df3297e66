import { dialectFinder } from './known-records';
import { APPLICATION_RECORDS } from './records/applications';
import { CLOUD_RECORDS } from './records/clouds';
import { SERVER_RECORDS } from './records/servers';

/** Those that are known by a single key come last. */
export const KNOWN_RECORDS = [...CLOUD_RECORDS, ...SERVER_RECORDS, ...APPLICATION_RECORDS];

/**
 * The dialect of a record with these keys. It depends on nothing but the keys. Where it gives two keys for one
 * field, the better comes first.
 */
export const dialectOf = dialectFinder(KNOWN_RECORDS);
