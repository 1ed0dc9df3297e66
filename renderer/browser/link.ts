import { BEAT_MILLIS, PAGE_FORGOTTEN } from '../../core/api/browser-protocol';
import type { PageMessage, ServerMessage } from '../../core/api/browser-protocol';

/** `replaced`: another server, with another token, now has this port. */
export type LinkState = 'connected' | 'lost' | 'replaced';

const RETRY_MILLIS = 1000;
const SILENCE_MILLIS = 5 * BEAT_MILLIS;

/** A socket that reconnects by itself. Calls made while it is down, or left unanswered by a break, go on afterwards. */
export class Link {
  onEvent: (event: string) => void = () => {};
  private readonly page = crypto.randomUUID();
  private readonly pending = new Map<number, { request: string; answer(outcome: string): void }>();
  private readonly received: number[] = [];
  private lastId = 0;
  /** Set once the server has spoken on it. */
  private socket: WebSocket | null = null;
  private isKnown = false;

  constructor(private readonly onState: (state: LinkState) => void) {
    this.connect();
  }

  call(request: string): Promise<string> {
    return new Promise((answer) => {
      this.pending.set(++this.lastId, { request, answer });
      this.send(this.lastId, request);
    });
  }

  private send(id: number, request: string): void {
    if (this.socket?.readyState !== WebSocket.OPEN) return;
    this.socket.send(
      JSON.stringify({ id, request, received: this.received.splice(0) } satisfies PageMessage),
    );
  }

  private connect(): void {
    const url = new URL(`${this.isKnown ? 'resume' : 'new'}/${this.page}`, location.href);
    const socket = new WebSocket(url.href.replace(/^http/, 'ws'));
    const lose = (): void => {
      clearTimeout(silence);
      socket.onmessage = socket.onclose = this.socket = null;
      socket.close();
      void this.retry();
    };
    // A tunnel that hangs never closes its socket.
    let silence = setTimeout(lose, SILENCE_MILLIS);
    socket.onclose = ({ code }) => (code === PAGE_FORGOTTEN ? location.reload() : lose());
    socket.onmessage = ({ data }) => {
      clearTimeout(silence);
      silence = setTimeout(lose, SILENCE_MILLIS);
      if (!this.socket) this.resume(socket);
      this.take(JSON.parse(data));
    };
  }

  private resume(socket: WebSocket): void {
    this.socket = socket;
    this.isKnown = true;
    this.onState('connected');
    for (const [id, { request }] of this.pending) this.send(id, request);
  }

  private take(message: ServerMessage): void {
    if ('event' in message) this.onEvent(message.event);
    if (!('id' in message)) return;
    this.pending.get(message.id)?.answer(message.outcome);
    this.pending.delete(message.id);
    this.received.push(message.id);
  }

  /** Asks over HTTP first: a socket never tells why it failed, and browsers hold back those that keep failing. */
  private async retry(): Promise<void> {
    this.onState('lost');
    for (;;) {
      await new Promise((done) => setTimeout(done, RETRY_MILLIS));
      const response = await fetch('./', { signal: AbortSignal.timeout(SILENCE_MILLIS) }).catch(() => null);
      if (response?.ok) return this.connect();
      this.onState(response?.status === 403 ? 'replaced' : 'lost');
    }
  }
}
