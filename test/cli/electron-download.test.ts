// Electron's own installer, against a mirror and a proxy on loopback.
import { once } from 'node:events';
import { cpSync } from 'node:fs';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { resolve } from 'node:path';
import { afterEach, beforeEach, expect, it, onTestFinished, vi } from 'vitest';
import { downloadElectron } from '../../cli/electron-download';
import { freePort } from '../spark/server.mjs';
import { scratchFolder } from '../support/engine';
import { outsideWine } from '../support/needs';

const scratch = scratchFolder();
// A copy, since the installer does nothing where the binary is already there.
const folder = scratch.path('electron');
for (const name of ['install.js', 'package.json', 'checksums.json'])
  cpSync(`node_modules/electron/${name}`, `${folder}/${name}`);

async function listening(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return `127.0.0.1:${server.address().port}`;
}

async function useMirror(answer) {
  const mirror = await listening(createServer((_, response) => answer(response)));
  vi.stubEnv('ELECTRON_MIRROR', `http://${mirror}/`);
  return mirror;
}

/** Gives its address, and the hosts that it has been asked for. */
async function startProxy() {
  const asked = [];
  const proxy = createServer().on('connect', ({ url }, client) => {
    asked.push(url);
    const target = connect(url.split(':')[1], '127.0.0.1', () => client.write('HTTP/1.1 200 OK\r\n\r\n'));
    for (const socket of [client, target]) socket.on('error', () => {});
    client.pipe(target).pipe(client);
  });
  return { address: `http://${await listening(proxy)}`, asked };
}

beforeEach(() => {
  for (const name of Object.keys(process.env)) if (/proxy|electron/i.test(name)) vi.stubEnv(name, undefined);
  vi.stubEnv('electron_config_cache', scratch.path('cache'));
  vi.stubEnv('NODE_PATH', resolve('node_modules'));
});
afterEach(() => vi.unstubAllEnvs());

const notFound = (response) => response.writeHead(404).end();

outsideWine("a socket option that Node's fetch sets").describe('the download of Electron', () => {
  it.each(['HTTP_PROXY', 'http_proxy', 'npm_config_https_proxy'])(
    'goes through the proxy in %s',
    async (name) => {
      const mirror = await useMirror(notFound);
      const { address, asked } = await startProxy();
      vi.stubEnv(name, address);
      expect(await downloadElectron(folder)).toMatch(/^Response code 404 .*electron-v.*\.zip$/);
      expect(asked).toEqual([mirror]);
    },
  );

  it('leaves the proxy out for a host in NO_PROXY', async () => {
    await useMirror(notFound);
    const { address, asked } = await startProxy();
    vi.stubEnv('HTTP_PROXY', address).stubEnv('NO_PROXY', '127.0.0.1');
    expect(await downloadElectron(folder)).toContain('404');
    expect(asked).toEqual([]);
  });

  it('says why it could not connect', async () => {
    const mirror = `127.0.0.1:${await freePort()}`;
    vi.stubEnv('ELECTRON_MIRROR', `http://${mirror}/`);
    expect(await downloadElectron(folder)).toBe(`connect ECONNREFUSED ${mirror}`);
  });

  it('says that what came is not the binary', async () => {
    await useMirror((response) => response.end('<html>Sign in to use this network</html>'));
    expect(await downloadElectron(folder)).toMatch(/checksum/);
  });

  it('does not print the password of a mirror', async () => {
    vi.stubEnv('ELECTRON_MIRROR', `http://me:hunter2@${await useMirror(notFound)}/`);
    expect(await downloadElectron(folder)).toMatch(/credentials: http:\/\/127/);
  });
});
