import { execFileSync } from 'node:child_process';
import { join } from 'node:path';

interface KeyPair {
  cert: string;
  key: string;
}

/** A self-signed certificate for loopback, which is also its own authority. Returns the paths. */
export function createCertificate(folder: string, name: string): KeyPair {
  const [cert, key] = [join(folder, `${name}.crt`), join(folder, `${name}.key`)];
  const subject = ['-subj', `/CN=${name}`, '-addext', 'subjectAltName=DNS:localhost,IP:127.0.0.1'];
  execFileSync(
    'openssl',
    ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-days', '2', ...subject, '-keyout', key, '-out', cert],
    { stdio: 'pipe' },
  );
  return { cert, key };
}
