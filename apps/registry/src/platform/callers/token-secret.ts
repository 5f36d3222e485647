import { hash, randomBytes } from 'node:crypto';

/** The prefix lets secret scanners, and our own log, recognise a token. */
export function newSecret(): string {
  return `fd_${randomBytes(32).toString('base64url')}`;
}

export function looksLikeSecret(text: string): boolean {
  return /^fd_[\w-]{43}$/.test(text);
}

/** A secret is 256 random bits, so a slow hash would add nothing. */
export function hashSecret(secret: string): string {
  return hash('sha256', secret);
}

export function maskSecrets(text: string): string {
  return text.replaceAll(/fd_[\w-]{43}/g, 'fd_***');
}
