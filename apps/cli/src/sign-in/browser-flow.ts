import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { CliError } from '../shared/failure.js';
import { IssuerRefusal, protectedUrl } from '../shared/login/http.js';
import { requestTokens, type Tokens } from '../shared/login/tokens.js';
import { authorizationRequest, type Flow, randomText } from './authorization.js';

const WAIT_MINUTES = 10;

/** The authorization code flow with PKCE, answered on a loopback port (RFC 8252). */
export async function browserFlow(flow: Flow, open: (url: string) => void): Promise<Tokens> {
  const { option, metadata, client, output, network } = flow;
  const page = new URL(protectedUrl(metadata.authorization_endpoint, 'authorization_endpoint'));
  const server = await listen(option.redirect_port ?? 0);
  try {
    const redirect_uri = `http://127.0.0.1:${(server.address() as AddressInfo).port}/callback`;
    const state = randomText();
    const { parameters, verifier } = authorizationRequest(option);
    const query = { ...parameters, response_type: 'code', redirect_uri, state };
    for (const [name, value] of Object.entries(query)) page.searchParams.set(name, value);
    output.note(`To log in, open ${page.href}`);
    open(page.href);

    const code = codeFrom(await callback(server, state), option.issuer);
    const grant = { grant_type: 'authorization_code', code, redirect_uri, code_verifier: verifier };
    return await requestTokens(client, grant, network);
  } finally {
    server.close().closeAllConnections();
  }
}

async function listen(port: number): Promise<Server> {
  const server = createServer().listen(port, '127.0.0.1');
  await once(server, 'listening').catch((error: NodeJS.ErrnoException) => {
    throw new CliError('login_failed', `Cannot listen on port ${port} for the browser's answer (${error.code}).`);
  });
  return server;
}

/** Any page can send a browser to this port, so a request without our `state` is turned away and ends nothing. */
function callback(server: Server, state: string): Promise<URLSearchParams> {
  return new Promise((resolve, reject) => {
    const late = new CliError('login_failed', `No answer came from the browser in ${WAIT_MINUTES} minutes.`);
    const timer = setTimeout(() => reject(late), WAIT_MINUTES * 60_000).unref();
    server.on('request', ({ url = '' }, response) => {
      const answer = new URLSearchParams(/^\/callback\?(.*)/.exec(url)?.[1]);
      response.setHeader('content-type', 'text/plain; charset=utf-8');
      if (answer.get('state') !== state) return void response.writeHead(400).end('This is not the login under way.\n');
      clearTimeout(timer);
      response.on('close', () => resolve(answer)).end('You can close this page and return to the terminal.\n');
    });
  });
}

function codeFrom(answer: URLSearchParams, issuer: string): string {
  // RFC 9207: a code from one issuer must not be handed to another.
  if ((answer.get('iss') ?? issuer) !== issuer)
    throw new CliError('login_failed', 'Another issuer answered the login.');
  const code = answer.get('code');
  if (!code) throw new IssuerRefusal(answer.get('error') ?? 'no code', answer.get('error_description'));
  return code;
}
