import { ProtocolError, SdkError, SdkErrorCode } from '@modelcontextprotocol/client';
import type { OperationDetail } from '#client';
import { type DialError, NoTokenError } from '#outbound';
import { toDialError } from '#outbound/http/dial-error';
import { CliError } from '../../shared/failure.js';
import type { Reachable } from '../../shared/lookup.js';
import { isEncrypted } from './credentials-schema.js';

const MAX_QUOTE = 2000;
const CERTIFICATE = 'certificate: { cert_file: FILE, key_file: FILE }';
const OUTCOME_UNKNOWN = new Set([
  'timeout',
  'slow_reply',
  'endless_stream',
  'connection_closed',
  'reply_too_large',
  'server_error',
  'protocol_error',
]);

/** A team's server could not be used. Its words are kept apart from ours, so that they can be marked as data. */
export class ServerFailure extends CliError {
  constructor(
    code: string,
    readonly ownText: string,
    readonly serverText?: string,
  ) {
    super(code, serverText ? `${ownText} ${serverText}` : ownText);
  }
}

export interface CallContext {
  server: Pick<Reachable, 'endpoint' | 'auth_required' | 'scopes'>;
  /** Set if it is an operation that is called, and not a tool. */
  operation?: OperationDetail;
  /** The credentials file. */
  file?: string;
  hasCredential: boolean;
  hasCalled: boolean;
}

/** Says what went wrong, and what the user can do about it. */
export function explain(thrown: unknown, callContext: CallContext): ServerFailure {
  const { origin } = new URL(callContext.server.endpoint);
  const file = callContext.file ?? 'the file that FRONTDESK_CREDENTIALS_FILE names';
  if (thrown instanceof ProtocolError) {
    const ownText = `${origin} answered with the JSON-RPC error ${thrown.code}:`;
    return new ServerFailure('rpc_error', ownText, thrown.message.slice(0, MAX_QUOTE));
  }
  if (thrown instanceof SdkError && thrown.code === SdkErrorCode.CapabilityNotSupported) {
    const ownText = 'The tool asks for more input while it runs, which only a client that is connected to it can give.';
    return new ServerFailure('input_required', `${ownText} See "frontdesk connect".`);
  }
  const error = toDialError(thrown);
  const { reason, message } = error;
  const fail = (text: string): ServerFailure => new ServerFailure(reason, text);
  if (error instanceof NoTokenError) {
    const why = /\(.*\)/.exec(message)?.[0] ?? '';
    return fail(`The token endpoint for ${origin} gave no token ${why}. Check its oauth entry in ${file}.`);
  }
  if (reason === 'credentials_needed') return refusal(error, callContext, file);
  if (reason === 'loopback') {
    return fail(
      `${origin} is on this machine, but the registry is not. To call it, add the line "${origin}: {}" to ${file}.`,
    );
  }
  const advice = [
    reason === 'bad_certificate' && `If a private CA signed it, add "${origin}: { ca_file: FILE }" to ${file}.`,
    callContext.hasCalled &&
      OUTCOME_UNKNOWN.has(reason) &&
      `The ${callContext.operation ? 'operation' : 'tool'} may have run.`,
    reason === 'timeout' && 'To wait longer, use --timeout.',
  ];
  return fail([`Cannot use ${origin}.`, message, ...advice].filter(Boolean).join(' '));
}

function refusal(
  { status }: DialError,
  { server, operation, hasCredential }: CallContext,
  file: string,
): ServerFailure {
  const { endpoint, auth_required = [], scopes = [] } = server;
  const url = new URL(endpoint);
  const { origin } = url;
  const how = status ? `HTTP ${status}` : 'it wants a client certificate that it trusts';
  const wantsCertificate = !status || auth_required.includes('mtls');
  const entry = wantsCertificate ? CERTIFICATE : entryFor(operation?.auth.flat()[0]);
  const advice = !isEncrypted(url)
    ? 'No credential is sent over plain HTTP, so its team must publish an https:// endpoint.'
    : hasCredential
      ? `Check its entry in ${file}, which needs something like "${entry}" that the server accepts.`
      : `Add the line "${origin}: { ${entry} }" to ${file}.`;
  const declared = [...auth_required, ...scopes.map((scope) => `scope ${scope}`)].join(', ').slice(0, MAX_QUOTE);
  const what = hasCredential ? 'refused your credential' : 'asks for a credential';
  const ownText = `${origin} ${what} (${how}). ${advice}${declared ? ' Its team declares:' : ''}`;
  return new ServerFailure(hasCredential ? 'credentials_refused' : 'credentials_needed', ownText, declared);
}

function entryFor(scheme: OperationDetail['auth'][number][number] | undefined): string {
  if (scheme?.type === 'mutualTLS') return CERTIFICATE;
  if (scheme?.type === 'apiKey') return 'api_key: { env: VARIABLE }';
  const isOther = scheme?.type === 'http' && scheme.scheme !== 'bearer';
  return isOther ? 'headers: { Authorization: { env: VARIABLE } }' : 'token: { env: VARIABLE }';
}
