import type { TlsOptions } from './options.ts';
import type { Credentials } from './worker-env.ts';

const DAY_MS = 86_400_000;

export interface Identity {
  cert: string;
  key: string;
  /** How a worker knows it. */
  trust: Pick<Credentials, 'pinned' | 'ca'>;
}

export async function identityFrom(tls: TlsOptions | undefined): Promise<Identity> {
  if (tls) {
    const text = (pem: string | Uint8Array = '') => Buffer.from(pem).toString();
    return { cert: text(tls.cert), key: text(tls.key), trust: { ca: text(tls.ca) } };
  }
  const { generate } = await import('selfsigned');
  const { cert, private: key } = await generate([{ name: 'commonName', value: 'Kirari pool' }], {
    keyType: 'ec',
    algorithm: 'sha256',
    // A worker's clock may be behind. The key is never stored, so it ends with the process.
    notBeforeDate: new Date(Date.now() - DAY_MS),
    notAfterDate: new Date(Date.now() + 3650 * DAY_MS),
    extensions: [{ name: 'basicConstraints', cA: true }],
  });
  return { cert, key, trust: { pinned: cert } };
}
