import type { Caller } from '#manifest';
import { FrontdeskError } from '../errors/frontdesk-error.js';
import { credentialsOf } from './credential.js';

/** 401 asks for a token; 403 tells a known caller what is missing. */
export function missingScope(caller: Caller, scope: string): FrontdeskError {
  const credentials = credentialsOf(caller);
  // In a service mesh every request has a certificate. One without rights must still get the 401 that asks for a token.
  if (credentials.every(({ type, rights }) => type === 'certificate' && rights.length === 0)) {
    return new FrontdeskError('unauthenticated', `This needs a credential with the scope ${scope}.`, { scope });
  }
  const message = `This needs the scope ${scope}, which you do not have. \`frontdesk whoami\` shows what you have, and why.`;
  return new FrontdeskError('insufficient_scope', message, { scope });
}

export function certificateAndTokenRequired(): FrontdeskError {
  return new FrontdeskError('certificate_required', 'This domain demands both a client certificate and a token.');
}
