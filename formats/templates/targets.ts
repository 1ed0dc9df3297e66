// Cuts the parts of a request that proxies spell in their own way: a whole URL, and a client with its port.
import type { Test } from '../template';
import { isAddress } from '../web/addresses';
import { run } from './cutter';
import type { Cutter } from './cutter';

/** `chars` are those that a target may hold there. `hostField` takes the name of its host. */
export function cutTarget(
  cut: Cutter,
  from: number,
  to: number,
  chars: string,
  hostField?: string,
  isFound?: boolean,
): boolean {
  const [origin, scheme = '', host = '', port] =
    /^(?:([a-z]+:\/\/)([\w.-]+)(?::(\d+))?)?(?=\/)/.exec(cut.line.slice(from, to)) ?? [];
  if (origin === undefined) return false;
  const hostFrom = from + scheme.length;
  const pathFrom = from + origin.length;
  if (host)
    cut.value(
      hostFrom,
      hostFrom + host.length,
      run(String.raw`[\w.-]`, { field: hostField, required: true }),
    );
  if (port) cut.value(pathFrom - port.length, pathFrom, run(String.raw`\d`));
  cut.value(pathFrom, to, run(chars, { role: 'target', required: true, isFound }));
  return true;
}

/** For what `setProxiedRequest` reads. A backslash or a `#` may begin an escape. */
export function cutProxiedRequest(cut: Cutter, from: number, to: number): boolean {
  const [, method, protocol] = /^([A-Z]+) \S+ (HTTP\/[\d.]+)$/.exec(cut.line.slice(from, to)) ?? [];
  if (!method) return false;
  const version = to - protocol.length + 'HTTP/'.length;
  cut.value(from, from + method.length, run('[A-Z]', { role: 'method' }));
  cut.value(version, to, run(String.raw`[\d.]`));
  cut.give(to - protocol.length, to, { field: 'protocol', isImplied: true });
  return cutTarget(cut, from + method.length + 1, to - protocol.length - 1, String.raw`[^\s"\\#]`, 'host');
}

const IPV6: Test = {
  name: 'IPv6',
  passes: (text) => isAddress(text) && text.split(':').length > 2,
  anyDigits: true,
};

/** For what `splitPort` reads. */
export function cutClientAndPort(cut: Cutter, from: number, to: number): boolean {
  const [, address] = /^([\d.]+|[\da-f:]+):\d{1,5}$/.exec(cut.line.slice(from, to)) ?? [];
  if (!address) return false;
  const slot = address.includes(':')
    ? run(String.raw`[\da-f:]`, { upTo: ['last', ':'], test: IPV6 })
    : run(String.raw`[\d.]`);
  cut.value(from, from + address.length, { ...slot, role: 'client' });
  cut.value(
    from + address.length + 1,
    to,
    run(String.raw`\d`, { max: 5, field: 'client_port', decode: 'number' }),
  );
  return true;
}
