import type { WebSocket } from 'ws';
import * as z from 'zod';
import { BEAT_MILLIS } from '../../core/api/browser-protocol';
import type { Browsing, PageMessage, ServerMessage } from '../../core/api/browser-protocol';
import type { Engine } from '../../core/api/engine';
import { fromOutcome, toOutcome } from '../../core/api/errors';
import type { Launch } from '../../core/api/shell';
import { Host } from '../../host/host';
import { parserRefused } from './confined-engine';
import type { Downloads } from './downloads';
import type { AllowedPaths } from './allowed-paths';

export interface PageParts {
  engine: Engine;
  allowed: AllowedPaths;
  downloads: Downloads;
  dataFolder: string;
  /** What each new page opens. It waits for any piped input to end. */
  launch: Promise<Launch>;
}

/** How long a page's logs stay open for it to come back, as after a laptop's sleep. */
const GRACE_MILLIS = 15 * 60_000;
const SILENCE_MILLIS = 60_000;
/** What a browser sends when its tab is closed or reloaded. */
const GOING_AWAY = 1001;
const BAD_MESSAGE = 1007;

const messageSchema = z.object({ id: z.number(), request: z.string(), received: z.array(z.number()) });

/** One browser tab. It outlives its sockets, so that a lost connection loses no log, call or answer. */
export class Page {
  private readonly host: Host;
  private readonly answers = new Map<number, Promise<string>>();
  private readonly unsentEvents: string[] = [];
  private socket: WebSocket | null = null;
  private expiry?: NodeJS.Timeout;
  private formatFile: string | null = null;

  constructor(
    private readonly parts: PageParts,
    private readonly onEnd: () => void,
  ) {
    const { engine, downloads, dataFolder, launch } = parts;
    this.host = new Host({
      engine,
      dataFolder,
      send: (event) => (this.socket ? this.send({ event }) : this.unsentEvents.push(event)),
      dialogs: {
        // The page draws this dialog itself, from `listFolder`.
        pickLogs: async () => [],
        pickReader: async (kind) => (kind === 'format' ? this.formatFile : Promise.reject(parserRefused())),
        pickSavePath: (name) => downloads.reserve(name),
      },
    });
    void launch.then((launch) => this.host.emit({ launch }));
  }

  attach(socket: WebSocket): void {
    clearTimeout(this.expiry);
    this.socket?.terminate();
    this.socket = socket;
    let lastPong = Date.now();
    const beat = setInterval(() => {
      if (Date.now() - lastPong > SILENCE_MILLIS) return socket.terminate();
      socket.ping();
      this.send({ beat: true });
    }, BEAT_MILLIS);
    socket.on('pong', () => (lastPong = Date.now()));
    socket.on('message', (data) => {
      try {
        this.receive(messageSchema.parse(JSON.parse(String(data))));
      } catch {
        socket.close(BAD_MESSAGE);
      }
    });
    socket.on('close', (code) => {
      clearInterval(beat);
      if (this.socket !== socket) return;
      this.socket = null;
      this.expiry = setTimeout(() => void this.end(), code === GOING_AWAY ? 0 : GRACE_MILLIS);
    });
    this.send({ beat: true });
    for (const event of this.unsentEvents.splice(0)) this.send({ event });
  }

  async end(): Promise<void> {
    this.onEnd();
    await Promise.all([this.host.detach(), this.host.state.flush()]);
  }

  private send(message: ServerMessage): void {
    this.socket?.send(JSON.stringify(message));
  }

  private receive({ id, request, received }: PageMessage): void {
    for (const settled of received) this.answers.delete(settled);
    const answer = this.answers.get(id) ?? this.call(request);
    this.answers.set(id, answer);
    void answer.then((outcome) => this.send({ id, outcome }));
  }

  private call(request: string): Promise<string> {
    const [name, path] = JSON.parse(request) as [string, string];
    const browsing: Browsing = {
      listFolder: (folder) => this.parts.allowed.list(folder),
      chooseFormatFile: async (file) => {
        await this.parts.allowed.check(file);
        this.formatFile = file;
        return fromOutcome(JSON.parse(await this.host.call('["pickReader","format"]')));
      },
    };
    if (!Object.hasOwn(browsing, name)) return this.host.call(request);
    return toOutcome<unknown>(() => browsing[name as keyof Browsing](path)).then(JSON.stringify);
  }
}
