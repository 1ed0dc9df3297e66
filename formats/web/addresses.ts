const IPV4 = String.raw`\d{1,3}(?:\.\d{1,3}){3}(?::\d+)?`;
const IPV6 = String.raw`\[?[\da-f]{0,4}(?::[\da-f]{0,4}){2,8}(?:(?:\.\d{1,3}){3})?(?:%\w+)?(?:\](?::\d+)?)?`;

/** A clock would pass for IPv6. */
const addressBefore = (end: string): RegExp =>
  new RegExp(String.raw`^(?:${IPV4}|(?!\d\d:\d\d:\d\d${end})${IPV6})${end}`, 'i');

/** An IPv4 or IPv6 address, with or without a port. */
export const ADDRESS = addressBefore('$');
/** One address, or a forwarded-for list that begins with one. */
export const ADDRESS_LIST = addressBefore('(?:,|$)');
/** A name with a dot in it, with or without a port. */
export const DOMAIN = /^(?=.{0,259}$)(?:[\w-]+\.)+[a-z][\w-]*(?::\d+)?$/i;

export const isAddress = (text: string): boolean => ADDRESS.test(text);
export const isAddressList = (text: string): boolean => ADDRESS_LIST.test(text);
export const isDomain = (text: string): boolean => DOMAIN.test(text);

/** Splits `address:port` where the port is always written, even after an IPv6 address without brackets. */
export function splitPort(text: string): [address: string, port: number | null] {
  const colon = text.lastIndexOf(':');
  const hasPort = colon > 0 && /^\d{1,5}$/.test(text.slice(colon + 1));
  const address = hasPort ? text.slice(0, colon) : text;
  return [
    address[0] === '[' ? address.slice(1, -1) : address,
    hasPort ? Number(text.slice(colon + 1)) : null,
  ];
}
