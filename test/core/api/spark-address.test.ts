import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseAddress, toTarget, usesTls } from '../../../core/api/spark-address';

test.each([
  ['sc://Spark.example', 'sc://spark.example:15002'],
  [' sc://10.0.0.1:443/ ', 'sc://10.0.0.1:443'],
  ['sc://[::1]', 'sc://[::1]:15002'],
  ['sc://[2001:db8::1]:7/;user_id=a%20b;use_ssl=TRUE;', 'sc://[2001:db8::1]:7/;use_ssl=true;user_id=a%20b'],
  ['sc://host/;x-cluster-id=7', 'sc://host:15002/;x-cluster-id=7'],
])('%s is the address %s', (text, address) => expect(toTarget(text)).toEqual({ address }));

test('any token is taken out of the address, and comes before another', () => {
  fc.assert(
    fc.property(fc.string({ minLength: 1 }), (token) => {
      const target = toTarget(`sc://host/;Token=${encodeURIComponent(token)};user_id=me`, 'other');
      expect(target).toEqual({ address: 'sc://host:15002/;user_id=me', token });
    }),
    { seed: 1 },
  );
  expect(toTarget('sc://host/;token=YQ==').token).toBe('YQ==');
  expect(toTarget('sc://host', 'other\n').token).toBe('other');
});

test.each([
  ['host:15002/;token=secret', 'must start with sc://'],
  ['sc://me:secret@host', 'must name a host'],
  ['sc://::1/;token=secret', 'must name a host'],
  ['sc://host:70000/;token=secret', 'port from 1 to 65535'],
  ['sc://host/token=secret', 'takes no path'],
  ['sc://host/;secret', 'name=value'],
  ['sc://host/;token=secret%', '%25'],
  ['sc://host/;use_ssl=secret', 'use_ssl=true or use_ssl=false'],
  ['sc://host/;authorization=secret', 'as token='],
])('%s is refused without being repeated', (text, reason) => {
  expect(() => parseAddress(text)).toThrow(reason);
  expect(() => parseAddress(text)).not.toThrow('secret');
});

test('a token goes in clear to loopback only', () => {
  const isSecure = (host) => usesTls(parseAddress(`sc://${host}/;token=t`));
  expect(['localhost', '127.0.0.1', '127.8.8.8', '[::1]'].filter(isSecure)).toEqual([]);
  const others = [
    'host',
    '192.0.2.1',
    '127.0.0.1.example',
    'localhost.example',
    '0127.0.0.1',
    '[2001:db8::1]',
  ];
  expect(others.filter(isSecure)).toEqual(others);
  expect(usesTls(parseAddress('sc://host'))).toBe(false);
  expect(() => usesTls(parseAddress('sc://host/;use_ssl=false;token=t'))).toThrow('only over TLS');
});
