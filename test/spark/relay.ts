// Stands between a client and the real server, to break the connection or to put TLS on it.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { createServer as createTlsServer } from 'node:tls';
import { parseAddress } from '../../core/api/spark-address';

export const SPARK = process.env.SLUICE_TEST_SPARK;
if (!SPARK) throw new Error('These tests need a server: run them with npm run test:spark.');

const { host, port, token } = parseAddress(SPARK);
export { token };

/** Writes a self-signed certificate, and gives it with its key and path. */
export function certificate(path, names) {
  const newKey = [
    '-newkey',
    'ec',
    '-pkeyopt',
    'ec_paramgen_curve:prime256v1',
    '-nodes',
    '-keyout',
    `${path}.key`,
  ];
  const subject = ['-subj', '/CN=Sluice test', '-addext', `subjectAltName=${names}`];
  execFileSync('openssl', ['req', '-x509', ...newKey, ...subject, '-out', path], { stdio: 'ignore' });
  return { path, cert: readFileSync(path), key: readFileSync(`${path}.key`) };
}

export async function startRelay(tls?) {
  const sockets = new Set();
  let isRefusing = false;
  let isSilent = false;
  const carry = (from, to) => {
    sockets.add(from.setNoDelay());
    from.on('error', () => {}).on('close', () => (sockets.delete(from), to.destroy()));
    if (!isSilent) from.pipe(to);
  };
  const accept = (client) => {
    if (isRefusing) return client.destroy();
    const spark = connect(port, host);
    carry(client, spark);
    carry(spark, client);
    relay.connections++;
    client.on('data', (bytes) => (relay.sent += bytes.toString('latin1')));
    spark.on('data', (bytes) => (relay.replies++, (relay.received += bytes.length)));
  };
  const server = tls ? createTlsServer({ ...tls, ALPNProtocols: ['h2'] }, accept) : createServer(accept);
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  const place = `127.0.0.1:${server.address().port}`;
  const relay = {
    place,
    target: { address: `sc://${place}`, token: token ?? undefined },
    connections: 0,
    /** All that clients have sent. */
    sent: '',
    /** How often the server has sent something, and how many bytes. */
    replies: 0,
    received: 0,
    /** Breaks the connections, and lets new ones be made. */
    blink: () => sockets.forEach((socket) => socket.destroy()),
    cut: () => ((isRefusing = true), relay.blink()),
    /** Carries nothing, and closes nothing, as when a cable is pulled. */
    silence: () => ((isSilent = true), sockets.forEach((socket) => socket.unpipe())),
    mend: () => (isRefusing = isSilent = false),
    close: () => (relay.blink(), server.close()),
  };
  return relay;
}
