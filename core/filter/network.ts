import ipaddr from 'ipaddr.js';

/** A test of whether an address lies in a network such as `10.0.0.0/8`; null if the text is no network. */
export function parseNetwork(text: string): ((address: string) => boolean) | null {
  if (!ipaddr.isValidCIDR(text) || !/^(?:\d+\.){3}\d+\/|:/.test(text)) return null;
  const [base, bits] = ipaddr.parseCIDR(text);
  if (base.kind() === 'ipv6') {
    return (address) =>
      address.includes(':') && ipaddr.IPv6.isValid(address) && ipaddr.IPv6.parse(address).match(base, bits);
  }
  // A log can hold millions of IPv4 clients, so these skip the library's objects.
  const size = 2 ** (32 - bits);
  const block = Math.floor(ipv4Number(base.toString()) / size);
  return (address) => Math.floor(ipv4Number(address) / size) === block;
}

/** NaN for anything but four decimal parts, perhaps mapped into IPv6. */
function ipv4Number(address: string): number {
  let whole = 0;
  let part = NaN;
  let dots = 0;
  const start = address.charCodeAt(0) === 58 && /^::ffff:/i.test(address) ? 7 : 0;
  for (let at = start; at < address.length; at++) {
    const digit = address.charCodeAt(at) - 48;
    if (address[at] === '.') {
      whole = whole * 256 + part;
      part = NaN;
      dots++;
    } else if (digit < 0 || digit > 9 || (part = (part || 0) * 10 + digit) > 255) return NaN;
  }
  return dots === 3 ? whole * 256 + part : NaN;
}
