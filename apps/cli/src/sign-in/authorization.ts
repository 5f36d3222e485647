import { createHash, randomBytes } from 'node:crypto';
import type { LoginOption } from '#client';
import type { Fields } from '../shared/login/http.js';
import type { TokenClient } from '../shared/login/tokens.js';
import type { Network } from '../shared/network.js';
import type { Output } from '../shared/terminal/output.js';

/** What either flow works from. */
export interface Flow {
  option: LoginOption;
  metadata: Fields;
  client: TokenClient;
  output: Output;
  network: Network;
}

/** The parameters that start a flow, and the PKCE secret that ends it. Ours come last, so none can be replaced. */
export function authorizationRequest(option: LoginOption): { parameters: Record<string, string>; verifier: string } {
  const verifier = randomText();
  const parameters = {
    ...option.parameters,
    client_id: option.client_id,
    scope: option.scopes.join(' '),
    code_challenge: createHash('sha256').update(verifier).digest('base64url'),
    code_challenge_method: 'S256',
  };
  return { parameters, verifier };
}

export function randomText(): string {
  return randomBytes(32).toString('base64url');
}
