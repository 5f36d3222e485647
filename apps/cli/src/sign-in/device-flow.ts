import { setTimeout as sleep } from 'node:timers/promises';
import { CliError } from '../shared/failure.js';
import { IssuerRefusal, postForm, protectedUrl } from '../shared/login/http.js';
import { requestTokens, type Tokens } from '../shared/login/tokens.js';
import { authorizationRequest, type Flow } from './authorization.js';

const GRANT_TYPE = 'urn:ietf:params:oauth:grant-type:device_code';
const STEP_SECONDS = 5;

/** RFC 8628: the person approves in any browser, on any machine, while we poll. */
export async function deviceFlow({ option, metadata, client, output, network }: Flow): Promise<Tokens> {
  const endpoint = protectedUrl(metadata.device_authorization_endpoint, 'device_authorization_endpoint');
  // With PKCE, because Keycloak demands it here too of a client that enforces it. Other issuers ignore it.
  const { parameters, verifier } = authorizationRequest(option);
  const offer = await postForm(endpoint, parameters, network);
  const page = protectedUrl(offer.verification_uri_complete ?? offer.verification_uri, 'verification_uri');
  output.note([`To log in, open ${page}`, `and enter or confirm the code ${String(offer.user_code)}`]);

  const grant = { grant_type: GRANT_TYPE, device_code: String(offer.device_code), code_verifier: verifier };
  const deadline = Date.now() + (Number(offer.expires_in) || 600) * 1000;
  let seconds = Math.max(Number(offer.interval) || STEP_SECONDS, 1);
  while (Date.now() + seconds * 1000 < deadline) {
    await sleep(seconds * 1000);
    try {
      return await requestTokens(client, grant, network);
    } catch (error) {
      const reason = error instanceof IssuerRefusal ? error.reason : undefined;
      if (reason === 'slow_down') seconds += STEP_SECONDS;
      else if (reason !== 'authorization_pending') throw error;
    }
  }
  throw new CliError('login_failed', 'The code expired before it was confirmed. Run `frontdesk login` again.');
}
