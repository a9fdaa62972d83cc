import { createPrivateKey, type KeyObject } from 'node:crypto';

/** A key file in a form that ssh2 reads. OpenSSH takes PKCS #8 too, which is what OpenSSL 3 writes. */
export function withoutPkcs8(file: Buffer): Buffer | string {
  if (file.includes('BEGIN ENCRYPTED PRIVATE KEY')) throw new Error('it has a passphrase');
  if (!file.includes('BEGIN PRIVATE KEY')) return file;
  const key = createPrivateKey(file);
  if (key.asymmetricKeyType === 'ed25519') return inOpenSshForm(key);
  if (key.asymmetricKeyType === 'rsa') return key.export({ format: 'pem', type: 'pkcs1' });
  if (key.asymmetricKeyType === 'ec') return key.export({ format: 'pem', type: 'sec1' });
  throw new Error(`its type is ${key.asymmetricKeyType ?? 'unknown'}, and not RSA, ECDSA or Ed25519`);
}

/** RFC 4251 5: each after its length. */
const strings = (...parts: (Buffer | string)[]): Buffer =>
  Buffer.concat(parts.flatMap((part) => [uint32(part.length), Buffer.from(part)]));

function uint32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

/** OpenSSH's PROTOCOL.key, the only form in which ssh2 knows Ed25519. */
function inOpenSshForm(key: KeyObject): string {
  const { d = '', x = '' } = key.export({ format: 'jwk' });
  const [seed, point] = [Buffer.from(d, 'base64url'), Buffer.from(x, 'base64url')];
  const publicKey = strings('ssh-ed25519', point);
  // Two equal check numbers come first, and the padding counts up to a multiple of 8 bytes.
  const secret = [Buffer.alloc(8), publicKey, strings(Buffer.concat([seed, point]), ''), Buffer.of(1, 2, 3, 4, 5)];
  const head = [Buffer.from('openssh-key-v1\0'), strings('none', 'none', ''), uint32(1)];
  const body = Buffer.concat([...head, strings(publicKey, Buffer.concat(secret))]).toString('base64');
  const label = 'OPENSSH PRIVATE KEY';
  return `-----BEGIN ${label}-----\n${body}\n-----END ${label}-----\n`;
}
