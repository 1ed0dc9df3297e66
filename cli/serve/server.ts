// Every request must carry the token, as the first part of its path. A cookie would not do: browsers send
// those to every port of a host, and so to other users' servers on the same machine.
import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join } from 'node:path';
import type { Duplex } from 'node:stream';
import { WebSocketServer } from 'ws';
import { PAGE_FORGOTTEN } from '../../core/api/browser-protocol';
import { SluiceError } from '../../core/api/errors';
import { causeOf, systemCode } from '../../store/files/system-errors';
import { Page } from './page';
import type { PageParts } from './page';

const LOOPBACK = '127.0.0.1';
const PORT_CAUSES: Record<string, string> = {
  EADDRINUSE: 'it is in use',
  // Windows sets ranges of ports aside, as for Hyper-V, and no permission helps.
  ...(process.platform === 'win32' && { EACCES: 'Windows or another program has reserved it' }),
};
/** Any port, since `ssh -L` may give it another. A name that an attacker's DNS points here is refused. */
const LOCAL_HOST = /^(?:localhost|127\.0\.0\.1|\[::1\])(?::\d+)?$/i;
const MAX_MESSAGE_BYTES = 32 * 2 ** 20;

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.woff2': 'font/woff2',
};

const HEADERS = {
  'cache-control': 'no-store',
  'content-security-policy': "frame-ancestors 'none'",
  'cross-origin-resource-policy': 'same-origin',
  'referrer-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
};

function reply(response: ServerResponse, status: number, text: string): void {
  response.writeHead(status, { 'content-type': 'text/plain; charset=utf-8' }).end(`${text}\n`);
}

/** Serves the built renderer, its socket and its downloads on loopback. */
export class Server {
  private readonly token = randomBytes(24).toString('hex');
  private readonly pages = new Map<string, Page>();
  private readonly sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_MESSAGE_BYTES });
  private readonly http = createServer((request, response) => {
    this.respond(request, response).catch(() => response.destroy());
  }).on('upgrade', (request, socket, head) => this.upgrade(request, socket, head));

  constructor(
    private readonly rendererFolder: string,
    private readonly parts: PageParts,
  ) {}

  /** Gives the URL to open. */
  async listen(port: number): Promise<URL> {
    await once(this.http.listen(port, LOOPBACK), 'listening').catch((error) => {
      const cause = PORT_CAUSES[systemCode(error)] ?? causeOf(error);
      throw new SluiceError('output', `Cannot listen on port ${port}: ${cause}. Choose another with --port.`);
    });
    return new URL(`http://${LOOPBACK}:${(this.http.address() as AddressInfo).port}/${this.token}/`);
  }

  async close(): Promise<void> {
    this.http.close().closeAllConnections();
    for (const socket of this.sockets.clients) socket.terminate();
    await Promise.all([...this.pages.values()].map((page) => page.end()));
  }

  /** The path after the token, or why the request is refused. */
  private authorize({
    url = '',
    headers: { host = '', origin },
  }: IncomingMessage): string | { refusal: string } {
    if (!LOCAL_HOST.test(host))
      return { refusal: 'Sluice answers only as localhost. Reach it through ssh -L.' };
    if (origin !== undefined && origin !== `http://${host}`)
      return { refusal: 'Other sites may not use Sluice.' };
    const [, token = '', rest = ''] = /^\/([^/?]*)([^?]*)/.exec(url) ?? [];
    const [given, wanted] = [Buffer.from(token), Buffer.from(this.token)];
    if (given.length === wanted.length && timingSafeEqual(given, wanted)) return rest;
    return { refusal: 'The token is missing or wrong. Open the whole URL that sluice serve printed.' };
  }

  private async respond(request: IncomingMessage, response: ServerResponse): Promise<void> {
    for (const [name, value] of Object.entries(HEADERS)) response.setHeader(name, value);
    const path = this.authorize(request);
    if (typeof path !== 'string') return reply(response, 403, path.refusal);
    if (request.method !== 'GET')
      return reply(response.setHeader('allow', 'GET'), 405, 'Only GET is allowed.');
    if (path === '') return void response.writeHead(302, { location: `/${this.token}/` }).end();
    const download = /^\/downloads\/(.+)/.exec(path)?.[1];
    if (download && (await this.parts.downloads.send(download, response))) return;

    const name = path === '/' ? 'index.html' : /^\/(assets\/[\w-][\w.-]*)$/.exec(path)?.[1];
    const body = name && (await readFile(join(this.rendererFolder, name)).catch(() => null));
    if (!body) return reply(response, 404, 'Not found.');
    response.writeHead(200, { 'content-type': TYPES[extname(name)] ?? 'text/plain' }).end(body);
  }

  private upgrade(request: IncomingMessage, stream: Duplex, head: Buffer): void {
    stream.on('error', () => stream.destroy());
    const path = this.authorize(request);
    // Browsers always name the origin of a socket.
    const route =
      typeof path === 'string' && request.headers.origin && /^\/(new|resume)\/([\w-]+)$/.exec(path);
    if (!route)
      return void stream.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n', () => stream.destroy());
    const [, action, id] = route;
    this.sockets.handleUpgrade(request, stream, head, (socket) => {
      // A faulty socket closes, and that is where it is dealt with.
      socket.on('error', () => {});
      if (action === 'new' && !this.pages.has(id))
        this.pages.set(id, new Page(this.parts, () => this.pages.delete(id)));
      const page = this.pages.get(id);
      if (page) page.attach(socket);
      else socket.close(PAGE_FORGOTTEN);
    });
  }
}
