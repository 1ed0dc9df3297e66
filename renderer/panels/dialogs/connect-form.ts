import type { LogSource } from '../../../core/api/log-source';
import { parseAddress, toTarget, writeAddress } from '../../../core/api/spark-address';

export interface ConnectForm {
  address: string;
  /** One a line. */
  paths: string;
  tls: boolean;
  token: string;
}

const withScheme = (text: string): string => (text.includes('://') ? text : `sc://${text.trim()}`);

function parsed(text: string): ReturnType<typeof parseAddress> | null {
  try {
    return parseAddress(withScheme(text));
  } catch {
    return null;
  }
}

/** What a whole address says of TLS and the token goes to their own controls, where the token is hidden. */
export function withAddress(form: ConnectForm, text: string): ConnectForm {
  const address = parsed(text);
  if (!address || (address.tls === null && address.token === null)) return { ...form, address: text };
  return {
    ...form,
    address: writeAddress({ ...address, tls: null }),
    tls: address.tls ?? form.tls,
    token: address.token ?? form.token,
  };
}

export const connectFormOf = ({ paths, spark }: LogSource): ConnectForm =>
  withAddress({ address: '', paths: paths.join('\n'), tls: false, token: '' }, spark?.address ?? '');

/** Throws if the address is wrong. */
export function sourceIn(typed: ConnectForm): Required<LogSource> {
  const form = withAddress(typed, typed.address);
  const address = writeAddress({ ...parseAddress(withScheme(form.address)), tls: form.tls || null });
  const paths = form.paths.split('\n').flatMap((line) => line.trim() || []);
  return { paths, spark: toTarget(address, form.token) };
}
