export type { Claims } from './signature/claims.js';
export * from './signature/keys.js';
export * from './signature/sign.js';
export * from './signature/signature-error.js';
export * from './signature/verify.js';

/** A request with this header, set to `1`, gets the document's signature in `SIGNATURE_HEADER`. */
export const WANT_SIGNATURE_HEADER = 'want-signature';
export const SIGNATURE_HEADER = 'x-jws-signature';
