import { randomUUID } from 'node:crypto';
import { isIP } from 'node:net';
import { checkServerIdentity, createSecureContext } from 'node:tls';
import { Client, credentials, Metadata, status } from '@grpc/grpc-js';
import type { ChannelCredentials, ChannelOptions, ClientReadableStream, ServiceError } from '@grpc/grpc-js';
import { cancelled, SluiceError } from '../../core/api/errors';
import { isLoopback, placeOf, usesTls } from '../../core/api/spark-address';
import type { SparkAddress } from '../../core/api/spark-address';
import { decode, encode, METHODS, SERVICE } from './protocol';
import type { ExecuteResponse, Replies } from './protocol';
import { trustedAuthorities } from './trust';

export type Responses = ClientReadableStream<ExecuteResponse>;

/** How long a server may take over a call that runs no job. */
export const CALL_TIMEOUT_MILLIS = 20_000;

export const isConnectionFailure = (error: unknown): boolean => {
  const { code, details = '' } = error as Partial<ServiceError>;
  if (code === status.INTERNAL) return details.startsWith('Received RST_STREAM');
  return code === status.CANCELLED || code === status.UNAVAILABLE || code === status.DEADLINE_EXCEEDED;
};

function headersOf(parameters: Record<string, string>, token: string | null): Metadata {
  const headers = new Metadata();
  // The library's own complaint would repeat the value.
  if (token !== null && !/^[ -~]+$/.test(token))
    throw new SluiceError('usage', 'The token has a character that a header cannot carry.', 'token');
  try {
    for (const [name, value] of Object.entries(parameters)) headers.set(name, value);
  } catch {
    throw new SluiceError('usage', 'The Spark address has a parameter that a header cannot carry.');
  }
  if (token !== null) headers.set('authorization', `Bearer ${token}`);
  return headers;
}

/** The calls of one session, over a connection that is made anew after it breaks. Failures are gRPC's own. */
export class Link {
  readonly isSecure: boolean;
  /** The server's id for the session. Each call carries it, so that a restarted server rejects the call. */
  serverSession: string | undefined;
  private readonly caller: object;
  private readonly headers: Metadata;
  private readonly credentials: ChannelCredentials;
  private readonly streams = new Set<Responses>();
  private client: Client | null = null;
  private livenessTimer: NodeJS.Timeout | undefined;
  private hasReceived = false;
  private isClosed = false;

  constructor(
    readonly address: SparkAddress,
    private readonly timeout: number,
  ) {
    const { user_id = process.env.USER ?? process.env.USERNAME, user_agent, ...others } = address.parameters;
    this.caller = {
      session_id: randomUUID(),
      user_context: { user_id },
      client_type: user_agent ?? 'Sluice',
    };
    this.headers = headersOf(others, address.token);
    this.isSecure = usesTls(address);
    this.credentials = this.isSecure
      ? credentials.createFromSecureContext(createSecureContext({ ca: trustedAuthorities() }), {
          checkServerIdentity: (_, certificate) => checkServerIdentity(address.host, certificate),
        })
      : credentials.createInsecure();
  }

  ask<M extends keyof Replies>(method: M, request: object, millis = this.timeout): Promise<Replies[M]> {
    return new Promise((resolve, reject) => {
      const client = this.connected();
      const options = { deadline: Date.now() + millis };
      client.makeUnaryRequest(...this.call<Replies[M]>(method, request), options, (error, reply) => {
        if (error && isConnectionFailure(error)) this.drop(client);
        if (error) reject(error);
        else resolve(reply!);
      });
    });
  }

  open(method: 'ExecutePlan' | 'ReattachExecute', request: object): Responses {
    const client = this.connected();
    const stream = client.makeServerStreamRequest(...this.call<ExecuteResponse>(method, request));
    this.streams.add(stream);
    stream.on('error', (error) => isConnectionFailure(error) && this.drop(client));
    stream.on('status', () => this.streams.delete(stream));
    this.livenessTimer ??= setTimeout(() => this.checkAlive(), this.timeout / 2).unref();
    return stream;
  }

  close(): void {
    this.isClosed = true;
    clearTimeout(this.livenessTimer);
    for (const stream of this.streams) stream.cancel();
    if (this.client) this.drop(this.client);
  }

  private call<T>(
    method: keyof typeof METHODS,
    request: object,
  ): [string, (value: object) => Buffer, (bytes: Buffer) => T, object, Metadata] {
    const [requestType, responseType] = METHODS[method];
    const read = (bytes: Buffer): T => {
      this.hasReceived = true;
      return decode<T>(responseType, bytes);
    };
    const message = {
      ...this.caller,
      client_observed_server_side_session_id: this.serverSession,
      ...request,
    };
    return [
      `/${SERVICE}/${method}`,
      (value) => encode(requestType, value),
      read,
      message,
      this.headers.clone(),
    ];
  }

  /**
   * A job may be silent for hours, and so is a dead connection. A cheap call tells them apart. HTTP/2 pings would
   * not do: Spark hangs up on a client that sends more than one in five minutes.
   */
  private async checkAlive(): Promise<void> {
    const waiting = [...this.streams];
    const isAlive = await (this.hasReceived || waiting.length === 0
      ? true
      : this.ask('Config', { operation: { set: {} } }).then(
          () => true,
          (error) => !isConnectionFailure(error) || this.hasReceived,
        ));
    if (!isAlive) waiting.forEach((stream) => stream.cancel());
    this.hasReceived = false;
    const isNeeded = this.streams.size > 0 && !this.isClosed;
    this.livenessTimer = isNeeded ? setTimeout(() => this.checkAlive(), this.timeout / 2).unref() : undefined;
  }

  private connected(): Client {
    if (this.isClosed) throw cancelled();
    const { host } = this.address;
    const options: ChannelOptions = {
      'grpc.enable_http_proxy': isLoopback(host) ? 0 : 1,
      'grpc.max_receive_message_length': -1,
      'grpc.service_config_disable_resolution': 1,
      'grpc.use_local_subchannel_pool': 1,
      'grpc.enable_channelz': 0,
      // The data in flight when a connection breaks must fit in the server's 10 MB resend buffer.
      'grpc-node.flow_control_window': 2 << 20,
      'grpc.default_authority': placeOf(this.address),
      // TLS forbids an IP address as the server's name. The certificate is still checked against the address.
      ...(this.isSecure && isIP(host) && { 'grpc.ssl_target_name_override': 'spark.invalid' }),
    };
    return (this.client ??= new Client(`dns:${placeOf(this.address)}`, this.credentials, options));
  }

  /** Left open, a broken channel would keep dialling, and refuse calls between its tries. */
  private drop(client: Client): void {
    if (this.client !== client) return;
    this.client = null;
    client.close();
  }
}
