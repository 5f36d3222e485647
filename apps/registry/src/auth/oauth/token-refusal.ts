import { FrontdeskError } from '../../platform/errors/frontdesk-error.js';

/** The reason is logged, so it must quote nothing of the token. */
export function refused(reason: string): FrontdeskError {
  return new FrontdeskError('invalid_token', reason);
}

export function expired(): FrontdeskError {
  return refused('The token has expired.');
}
