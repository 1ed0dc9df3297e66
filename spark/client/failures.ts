// Turns what gRPC reports into a sentence that names the cause.
import { status } from '@grpc/grpc-js';
import type { ServiceError } from '@grpc/grpc-js';
import { messageOf, SluiceError } from '../../core/api/errors';
import type { Remedy } from '../../core/api/errors';
import { placeOf } from '../../core/api/spark-address';
import { statementError } from './errors';
import { isConnectionFailure } from './link';
import type { Link } from './link';
import { decodeErrorInfo } from './protocol';

const DETAILS_MILLIS = 5000;

export function errorInfoOf(error: unknown): Record<string, string | undefined> | null {
  const [bytes] = (error as Partial<ServiceError>).metadata?.get('grpc-status-details-bin') ?? [];
  return Buffer.isBuffer(bytes) ? decodeErrorInfo(bytes) : null;
}

function whyUnreachable({ code, details }: ServiceError, { address, isSecure }: Link): string {
  if (/ECONNREFUSED/.test(details)) return 'nothing listens on that port.';
  if (/Name resolution failed|ENOTFOUND|EAI_AGAIN/.test(details)) return 'no host has that name.';
  if (/EHOSTUNREACH|ENETUNREACH|EADDRNOTAVAIL/.test(details)) return 'there is no route to that host.';
  if (code === status.DEADLINE_EXCEEDED || /ETIMEDOUT/.test(details)) return 'it does not answer.';
  if (/altnames|does not match cert/i.test(details)) return `its certificate is not for ${address.host}.`;
  if (/certificate has expired/i.test(details)) return 'its certificate has expired.';
  if (/self.signed|unable to (?:verify|get)/i.test(details))
    return 'its certificate is not from a trusted authority. To trust one, name its PEM file in NODE_EXTRA_CA_CERTS.';
  if (isSecure && /wrong.version.number|packet.length|before secure TLS|ECONNRESET/i.test(details)) {
    return address.tls
      ? 'it does not speak TLS. Turn TLS off, or leave use_ssl=true out of the address.'
      : 'it does not speak TLS, and a token is sent to another machine only over TLS.';
  }
  if (
    !isSecure &&
    /Connection dropped|ECONNRESET|EPIPE|Protocol error|RST_STREAM|Last error: (?:null|Failed to connect)|Session closed/i.test(
      details,
    )
  )
    return 'it hung up. If it expects TLS, turn that on: end the address with /;use_ssl=true. Or it is no Spark Connect server.';
  return details.replace(
    /^No connection established\. Last error: (?:Error: )?|\s*Resolution note:.*$/gs,
    '',
  );
}

function connectionProblem(error: ServiceError, link: Link): [string, Remedy] | null {
  const spark = `Spark at ${placeOf(link.address)}`;
  const { code, details } = error;
  const handle = /^\[INVALID_HANDLE\.(\w+)\]/.exec(details)?.[1];
  if (handle === 'SESSION_CLOSED')
    return [`The session on ${spark} has expired, and with it the parsed log.`, 'reread'];
  if (handle === 'SESSION_CHANGED' || handle === 'SESSION_NOT_FOUND')
    return [`${spark} has restarted, and no longer holds the parsed log.`, 'reread'];
  if (handle === 'OPERATION_ABANDONED')
    return [`${spark} gave up a result that was left unread for too long.`, 'reconnect'];
  const lost = `The connection to ${spark} was lost.`;
  if (handle || details.startsWith('[INVALID_CURSOR')) return [lost, 'reconnect'];
  if (errorInfoOf(error)) return null;

  if (code === status.UNAUTHENTICATED || code === status.PERMISSION_DENIED)
    return [
      link.address.token === null ? `${spark} asks for a token.` : `${spark} refused the token.`,
      'token',
    ];
  if (code === status.UNIMPLEMENTED)
    return [`The server at ${placeOf(link.address)} is no Spark Connect server of version 4.`, 'reconnect'];
  if (link.serverSession === undefined)
    return [`Cannot reach ${spark}: ${whyUnreachable(error, link)}`, 'reconnect'];
  return isConnectionFailure(error) ? [lost, 'reconnect'] : null;
}

export async function toSluiceError(error: unknown, link: Link): Promise<SluiceError> {
  if (error instanceof SluiceError) return error;
  const failure = error as ServiceError;
  if (typeof failure.details !== 'string') return new SluiceError('internal', messageOf(error));
  // A server or a proxy may repeat the request's headers.
  const { token } = link.address;
  const redact = (text: string): string => (token === null ? text : text.replaceAll(token, '***'));
  const problem = connectionProblem({ ...failure, details: redact(failure.details) }, link);
  if (problem) return new SluiceError('input', ...problem);

  // The status holds only the start of the message, and none of its causes.
  const { errorId, errorClass } = errorInfoOf(error) ?? {};
  const full = errorId
    ? await link.ask('FetchErrorDetails', { error_id: errorId }, DETAILS_MILLIS).catch(() => null)
    : null;
  const messages = full?.errors.flatMap(({ message }) => message || []) ?? [];
  return statementError((messages.length > 0 ? messages : [failure.details]).map(redact), errorClass);
}
