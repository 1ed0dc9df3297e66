import { once } from 'node:events';
import { createServer } from 'node:http';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { connect } from '../../spark/client/connect';
import { scratchFolder } from '../support/engine';
import { needs } from '../support/needs';
import { certificate, SPARK, startRelay, token } from './relay';
import { freePort } from './server.mjs';

const scratch = scratchFolder();
afterEach(() => vi.unstubAllEnvs());

async function relayed(tls?) {
  const relay = await startRelay(tls);
  onTestFinished(relay.close);
  return relay;
}

async function connected(target, patience?) {
  const session = await connect(target, undefined, patience);
  onTestFinished(() => session.close());
  return session;
}

const answers = async (session) => expect((await session.query('VALUES 7')).rows).toEqual([[7]]);
const failureOf = (promise) => promise.then(expect.unreachable, (error) => error);

test('a port where nothing listens, and a server of another kind, are told apart', async () => {
  const port = await freePort();
  await expect(connect({ address: `sc://127.0.0.1:${port}` })).rejects.toThrow(
    `Cannot reach Spark at 127.0.0.1:${port}: nothing listens on that port.`,
  );
  const web = createServer();
  await once(web.listen(port, '127.0.0.1'), 'listening');
  onTestFinished(() => void web.close());
  await expect(connect({ address: `sc://127.0.0.1:${port}` })).rejects.toThrow('no Spark Connect server');
});

needs('a server that asks for a token', token).it(
  'a missing or wrong token is refused, and never repeated',
  async () => {
    const { target, place } = await relayed();
    expect(await failureOf(connect({ address: target.address }))).toMatchObject({
      message: `Spark at ${place} asks for a token.`,
      remedy: 'token',
    });
    expect(await failureOf(connect({ address: `${target.address}/;token=guess` }))).toMatchObject({
      message: `Spark at ${place} refused the token.`,
      remedy: 'token',
    });
    expect((await failureOf(connect({ ...target, token: 'sec\nret' }))).message).not.toContain('ret');
  },
);

test('TLS works once the certificate is trusted, and each mismatch is named', async () => {
  const own = certificate(scratch.path('own.pem'), 'IP:127.0.0.1');
  const foreign = certificate(scratch.path('foreign.pem'), 'DNS:spark.invalid');
  const [plain, secure, misnamed] = [await relayed(), await relayed(own), await relayed(foreign)];
  const withTls = ({ target }) => ({ ...target, address: `${target.address}/;use_ssl=true` });

  vi.stubEnv('GRPC_DEFAULT_SSL_ROOTS_FILE_PATH', '');
  await expect(connect(withTls(secure))).rejects.toThrow('not from a trusted authority');
  await expect(connect(withTls(plain))).rejects.toThrow('does not speak TLS');
  await expect(connect(secure.target)).rejects.toThrow('If it expects TLS');
  vi.stubEnv('NODE_EXTRA_CA_CERTS', own.path);
  await answers(await connected(withTls(secure)));
  vi.stubEnv('NODE_EXTRA_CA_CERTS', '');
  vi.stubEnv('GRPC_DEFAULT_SSL_ROOTS_FILE_PATH', foreign.path);
  await expect(connect(withTls(misnamed))).rejects.toThrow('its certificate is not for 127.0.0.1');
  await expect(connect(withTls(secure))).rejects.toThrow('not from a trusted authority');
});

test('loopback does not go through a proxy', async () => {
  for (const name of ['no_proxy', 'no_grpc_proxy']) vi.stubEnv(name, '');
  vi.stubEnv('grpc_proxy', `http://127.0.0.1:${await freePort()}`);
  await answers(await connected({ address: SPARK }));
});

test("rows come at the reader's pace, and a short break loses or repeats none", async () => {
  const relay = await relayed();
  const session = await connected(relay.target);
  await session.configure({ 'spark.sql.execution.arrow.maxRecordsPerBatch': '200' });
  const [count, width] = [40_000, 1000];
  let next = 0;
  for await (const { rows } of session.stream(
    `SELECT id, repeat('x', ${width}) FROM range(0, ${count}, 1, 4)`,
  )) {
    if (next === 0) {
      // The executors take up this job only when the first has no task left.
      await session.query('SELECT id FROM range(0, 2, 1, 2)');
      expect(relay.received).toBeLessThan((count * width) / 2);
      relay.blink();
    }
    expect(rows.every(([id]) => id === next++)).toBe(true);
  }
  expect(next).toBe(count);
});

const SLOW = "SELECT reflect('java.lang.Thread', 'sleep', id + 5000) FROM range(1)";

test.each(['cut', 'silence'])(
  'a connection lost in mid-query (%s) is told, and the session outlives it',
  async (harm) => {
    const relay = await relayed();
    // With so little patience, a busy machine can seem dead too.
    const session = await vi.waitFor(() => connected(relay.target, 2000), 60_000);
    await vi.waitFor(() => session.upload('kept', ['a'], [['still here']]), 60_000);
    const work = {
      signal: new AbortController().signal,
      report: vi.fn().mockImplementationOnce(relay[harm]),
    };
    expect(await failureOf(session.query(SLOW, work))).toMatchObject({
      message: `The connection to Spark at ${relay.place} was lost.`,
      remedy: 'reconnect',
    });
    relay.mend();
    await expect.poll(async () => (await session.query('TABLE kept')).rows).toEqual([['still here']]);
  },
);

test('a session that the server has ended, or no longer knows, is told as such', async () => {
  const [expired, forgotten] = [await connected({ address: SPARK }), await connected({ address: SPARK })];
  await expired.link.ask('ReleaseSession', {});
  expect(await failureOf(expired.query('VALUES 1'))).toMatchObject({
    message: expect.stringContaining('has expired'),
    remedy: 'reread',
  });
  // As after a restart, the server starts a session afresh under the client's name for the old one.
  await forgotten.link.ask('ReleaseSession', {});
  forgotten.link.caller.session_id = crypto.randomUUID();
  expect(await failureOf(forgotten.query('VALUES 1'))).toMatchObject({
    message: expect.stringContaining('has restarted'),
    remedy: 'reread',
  });
});
