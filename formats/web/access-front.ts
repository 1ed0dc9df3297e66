// What stands before the time in an access log: `[host] client ident user`, where the client may be a list.
import type { Entry } from '../entry';
import type { Step, Test } from '../template';
import { run } from '../templates/cutter';
import { clientOf, present } from '../values';
import { isPlainlyClient, mayBeClient, mayBeHost } from './access-places';
import { isAddress, isAddressList } from './addresses';
import { presentText } from './escapes';

const PLACE = /^(?:[\w.:%*~[\]-]+(?:, ?|$))+$/;
const HOST_AND_PORT = /^([^:]+):(0|[1-9]\d{0,4})$/;
const PORT: Test = { name: 'port', passes: (text) => /^\d{1,5}$/.test(text), anyDigits: true };
const CLIENT_LIST =
  /^(?:(?:\d{1,3}(?:\.\d{1,3}){3}|[\da-f]{1,4}(?::[\da-f]{0,4}){2,7})(?:, ?(?=\w)|$)){2,30}$/;
const CLIENTS: Step = {
  before: '',
  ...run(String.raw`[\da-f.:, ]`, { upTo: ['first', ' -'], role: 'clients', column: 'forwarded_for' }),
  test: { name: 'clients', passes: (text) => CLIENT_LIST.test(text) && isAddressList(text), anyDigits: true },
};
const OLD_INGRESS = /^(\S+) - \[([^\]]*)\] - (.+)$/;
const QUOTED_LIST = /(?<=^| )"([\w.:%, -]+)"(?= \S+ )/;
const MAX_FRONT = 2000;

/** Splits at spaces, but not at those inside a list. */
const placesOf = (words: readonly string[]): string[] => words.join(' ').split(/(?<!,) /);

function setUser(entry: Entry, ident: string, user: string): void {
  // Apache writes an empty user name as two quotes, which the kernel leaves to us.
  entry.user = user === '""' ? null : presentText(user);
  if (ident !== '-') entry.keep('ident', ident);
}

function setClient(entry: Entry, list: string): void {
  entry.client = clientOf(list);
  if (list.includes(',')) entry.keep('forwarded_for', list);
}

function setHost(entry: Entry, text: string, bareHosts: boolean): void {
  const part = bareHosts ? null : HOST_AND_PORT.exec(text);
  entry.host = present(part ? part[1] : text);
  if (part) entry.keep('port', Number(part[2]));
}

/**
 * Sets host, client and user; false if the text is not the front of an access line. `bareHosts` says that the
 * log has a virtual host without a port on every line, so that one which is an address is no client.
 */
export function readFront(entry: Entry, written: string, bareHosts: boolean): boolean {
  if (written.length > MAX_FRONT) return false;
  const front = written.includes('"') ? written.replace(QUOTED_LIST, '$1') : written;
  const words = front.split(' ');
  if (words.length === 3 && !words[0].endsWith(',')) {
    const isShifted = words[1] !== '-' && !isAddressList(words[0]) && words.some(isAddress);
    if (isShifted || !mayBeClient(words[0])) return false;
    setClient(entry, words[0]);
    setUser(entry, words[1], words[2]);
    return true;
  }
  const ingress = words[2]?.[0] === '[' ? OLD_INGRESS.exec(front) : null;
  if (ingress) {
    if (!mayBeClient(ingress[1])) return false;
    setClient(entry, present(ingress[2]) ?? ingress[1]);
    setUser(entry, '-', ingress[3]);
    return true;
  }
  const last = words.length - 1;
  let ident = words[last - 1] === '-' && last > 1 ? last - 1 : words.indexOf('-', 1);
  if (ident < 0) ident = last === 3 && isAddress(words[1]) ? 2 : words.length;
  const places = bareHosts && ident === 2 ? words.slice(0, 2) : placesOf(words.slice(0, ident));
  const [first] = places;
  const hosted =
    places.length > 1 &&
    (bareHosts || HOST_AND_PORT.test(first) || (first !== '-' && !first.includes(',') && !isAddress(first)));
  // The kernel takes any word for the host where the log's lines are known to begin with one.
  const isVouchedFor =
    words.length === 4 && (bareHosts || HOST_AND_PORT.test(first)) && !first.includes('\t');
  if (hosted && !isVouchedFor && !mayBeHost(first)) return false;
  if (hosted) setHost(entry, places.shift() ?? '', bareHosts);
  if (places.length > 2 || !places.every((place) => PLACE.test(place) && mayBeClient(place))) return false;
  if (places.length === 2 && !places.every(isPlainlyClient)) return false;
  // Too loose a front would take any prefix, such as a time or a level, for a host.
  if ((places.length === 2 || ident > last) && !places.some(isAddressList)) return false;
  setClient(entry, places.find((place) => place !== '-') ?? '-');
  if (places.length === 2) entry.keep('peer', present(places[1]));
  setUser(entry, words[ident] ?? '-', words.slice(ident + 1).join(' '));
  return true;
}

/** The steps for a front that `readFront` reads by its shape alone, or null. */
export function frontSteps(front: string, bareHosts: boolean): Step[] | null {
  const words = front.split(' ');
  const user: Step = { before: ' - ', scan: 'bare', field: 'user', noBackslash: true };
  if (CLIENT_LIST.test(words.slice(0, -2).join(' ')) && words.at(-2) === '-' && !bareHosts)
    return [CLIENTS, user];
  if (words[words.length - 2] !== '-' || /,|^"|" /.test(front)) return null;
  const client: Step = { before: ' ', scan: 'bare', role: 'client' };
  const host: Step = { before: '', scan: 'bare', field: 'host' };
  if (words.length === 3) return [{ ...client, before: '' }, user];
  if (words.length !== 4) return null;
  if (bareHosts) return [host, client, user];
  return HOST_AND_PORT.test(words[0])
    ? [host, { before: ':', scan: 'number', field: 'port', test: PORT }, client, user]
    : null;
}

/** Whether these fronts all have a virtual host without a port. */
export function hasBareHosts(fronts: readonly string[]): boolean {
  const firsts = fronts.map((front) => /^([^ :,]+) [^ -]\S* (?:\S+ )?- /.exec(front)?.[1]);
  return (
    firsts.every((first) => first && mayBeHost(first)) &&
    firsts.some((first) => first && first !== '-' && !isAddress(first))
  );
}
