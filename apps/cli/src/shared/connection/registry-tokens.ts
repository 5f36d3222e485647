import type { Context } from '../terminal/context.js';
import { storedAdminToken } from './connection.js';

export const REGISTRY_TOKEN_VARIABLES = ['FRONTDESK_TOKEN', 'FRONTDESK_ID_TOKEN', 'FRONTDESK_ADMIN_TOKEN'];

/** The registry's tokens that this run can see. None may be sent to a team's server. */
export function registryTokens({ io, globals }: Context): string[] {
  const tokens = [globals().token, storedAdminToken(io), ...REGISTRY_TOKEN_VARIABLES.map((name) => io.env[name])];
  return tokens.flatMap((token) => token?.trim() || []);
}
