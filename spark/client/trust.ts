import { existsSync, readFileSync } from 'node:fs';
import tls from 'node:tls';
import { messageOf, SluiceError } from '../../core/api/errors';

/** Where Debian, Red Hat and SUSE keep the system's authorities, for a Node too old to ask for them. */
const SYSTEM_BUNDLES = [
  '/etc/ssl/certs/ca-certificates.crt',
  '/etc/pki/tls/certs/ca-bundle.crt',
  '/etc/ssl/ca-bundle.pem',
];

function certificatesNamedBy(variable: string): string[] {
  const path = process.env[variable];
  try {
    return path ? [readFileSync(path, 'utf8')] : [];
  } catch (error) {
    throw new SluiceError(
      'input',
      `Cannot read the certificates that ${variable} names: ${messageOf(error)}`,
    );
  }
}

function systemCertificates(): string[] {
  const { getCACertificates } = tls as { getCACertificates?: (kind: string) => string[] };
  if (getCACertificates) return getCACertificates('system');
  const bundle = SYSTEM_BUNDLES.find((path) => existsSync(path));
  return bundle ? [readFileSync(bundle, 'utf8')] : [];
}

/**
 * The authorities whose certificates are trusted. As elsewhere, gRPC's variable replaces them and Node's adds to
 * them. Node's is read here because the packaged app's Node ignores it.
 */
export function trustedAuthorities(): string[] {
  const only = certificatesNamedBy('GRPC_DEFAULT_SSL_ROOTS_FILE_PATH');
  const roots = only.length > 0 ? only : [...tls.rootCertificates, ...systemCertificates()];
  return [...roots, ...certificatesNamedBy('NODE_EXTRA_CA_CERTS')];
}
