import ipaddr from 'ipaddr.js';
import { SluiceError } from './errors';
import type { SparkTarget } from './spark';

const DEFAULT_PORT = 15002;

/** Where Spark's own clients look for a token. */
export const TOKEN_VARIABLE = 'SPARK_CONNECT_AUTHENTICATE_TOKEN';

/** The parts of `sc://host:port/;name=value;…`. */
export interface SparkAddress {
  /** An IPv6 address is without its brackets. */
  host: string;
  port: number;
  /** `use_ssl`, or null if the address does not say. */
  tls: boolean | null;
  token: string | null;
  /** `user_id`, `user_agent`, and any others, which are sent as headers. */
  parameters: Record<string, string>;
}

// No message repeats the text, since any part of a mistyped address may be its token.
const wrong = (fault: string): SluiceError => new SluiceError('usage', `The Spark address ${fault}`);

function parseParameter(text: string): [string, string] {
  const [, name, value] = /^([\w.-]+)=(.*)$/.exec(text) ?? [];
  if (!name) throw wrong('takes parameters as sc://host:port/;name=value;name=value.');
  try {
    return [name.toLowerCase(), decodeURIComponent(value)];
  } catch {
    throw wrong('has a % that starts no escape. Write it as %25.');
  }
}

export function parseAddress(text: string): SparkAddress {
  const [, place, rest] = /^sc:\/\/([^/;]*)(.*)$/is.exec(text.trim()) ?? [];
  if (place === undefined) throw wrong('must start with sc://, as in sc://host:15002.');
  const [, name, ipv6, digits] = /^(?:([\w.-]+)|\[([\da-f:.]+)\])(?::(\d+))?$/i.exec(place) ?? [];
  if (!name && !(ipv6 && ipaddr.IPv6.isValid(ipv6)))
    throw wrong('must name a host, as in sc://host:15002 or sc://[::1]:15002.');
  const port = digits ? Number(digits) : DEFAULT_PORT;
  if (port < 1 || port > 65535) throw wrong('must have a port from 1 to 65535.');
  if (!/^\/?(?:;|$)/.test(rest)) throw wrong('takes no path. Give the path of the logs apart from it.');

  const pairs = rest.split(';').slice(1).filter(Boolean).map(parseParameter);
  const { use_ssl: tls, token, ...parameters } = Object.fromEntries(pairs);
  if (tls !== undefined && !/^(?:true|false)$/i.test(tls))
    throw wrong('takes use_ssl=true or use_ssl=false.');
  if ('session_id' in parameters) throw wrong('takes no session_id: each log gets a session of its own.');
  if ('authorization' in parameters) throw wrong('takes a bearer token as token=…, not as a header.');
  return {
    host: (name ?? ipv6).toLowerCase(),
    port,
    tls: tls === undefined ? null : tls.toLowerCase() === 'true',
    token: token || null,
    parameters,
  };
}

/** `host:port`, which is how messages and titles name a cluster. */
export const placeOf = ({ host, port }: SparkAddress): string =>
  `${host.includes(':') ? `[${host}]` : host}:${port}`;

/** Always without the token, so it is fit to show and to store. */
export function writeAddress(address: SparkAddress): string {
  const all = { ...(address.tls !== null && { use_ssl: String(address.tls) }), ...address.parameters };
  const pairs = Object.entries(all).map(([name, value]) => `;${name}=${encodeURIComponent(value)}`);
  return `sc://${placeOf(address)}${pairs.length > 0 ? '/' : ''}${pairs.join('')}`;
}

/** Takes the token out of the address. One that is written there comes before `otherToken`. */
export function toTarget(text: string, otherToken?: string): SparkTarget {
  const address = parseAddress(text);
  const token = address.token ?? otherToken?.trim();
  return { address: writeAddress(address), ...(token && { token }) };
}

export function isLoopback(host: string): boolean {
  const isAddress = ipaddr.IPv4.isValidFourPartDecimal(host) || ipaddr.IPv6.isValid(host);
  return isAddress ? ipaddr.process(host).range() === 'loopback' : host === 'localhost';
}

/** As in Spark's own clients, a token turns TLS on, unless it stays on this machine. */
export function usesTls({ host, tls, token }: SparkAddress): boolean {
  const isNeeded = token !== null && !isLoopback(host);
  if (isNeeded && tls === false)
    throw wrong('says use_ssl=false, but a token is sent to another machine only over TLS.');
  return tls ?? isNeeded;
}
