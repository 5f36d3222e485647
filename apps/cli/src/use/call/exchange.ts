import { randomUUID } from 'node:crypto';
import type { OperationDetail } from '#client';
import { type ApiRequest, ArgumentError, buildRequest, type FormPart } from '#content';
import type { Deadline, Identity } from '#outbound';
import type { Target } from '#outbound/dial/target';
import type { HttpClient } from '#outbound/http/http-client';
import { UsageError } from '../../shared/failure.js';
import type { Secrets } from './secrets.js';

export interface HttpAnswer {
  status: number;
  headers: Record<string, string | string[] | undefined>;
  /** The media type, without parameters. */
  type: string;
  bytes: Buffer;
}

export function requestFor(operation: OperationDetail, args: Record<string, unknown>): ApiRequest {
  try {
    return buildRequest(operation, args);
  } catch (error) {
    throw error instanceof ArgumentError ? new UsageError(error.message) : error;
  }
}

/** The user's own headers win over arguments, and the API key goes where the first scheme that lacks one says. */
export function withSecrets(request: ApiRequest, { auth }: OperationDetail, secrets?: Secrets): ApiRequest {
  const { headers: own = {}, apiKey } = secrets ?? {};
  const headers = new Map([...request.headers, ...Object.entries(own)]);
  let { query, cookies } = request;
  const { in: place, parameter: name } =
    auth.flat().find((each) => each.parameter && !(each.in === 'header' && each.parameter.toLowerCase() in own)) ?? {};
  if (apiKey && name) {
    const start = `${encodeURIComponent(name)}=`;
    const replaced = (pairs: string[], value: string): string[] => [
      ...pairs.filter((pair) => !pair.startsWith(start)),
      start + value,
    ];
    if (place === 'header') headers.set(name.toLowerCase(), apiKey);
    else if (place === 'query') query = replaced(query, encodeURIComponent(apiKey));
    // Servers compare a cookie as it comes, so only what would end it is escaped.
    else cookies = replaced(cookies, apiKey.replaceAll(/[ ",;\\]/g, encodeURIComponent));
  }
  const cookie = [headers.get('cookie') ?? [], cookies].flat().join('; ');
  if (cookie) headers.set('cookie', cookie);
  return { ...request, headers, query, cookies: [] };
}

/** Follows no redirect. The request is repeated only if a 401 refused a token, and there is a new one. */
export async function exchange(
  http: HttpClient<Target>,
  method: string,
  request: ApiRequest,
  { identity, deadline, onSend }: { identity?: Identity; deadline: Deadline; onSend(): void },
): Promise<HttpAnswer> {
  const { target } = http;
  const path =
    target.url.pathname.replace(/\/$/, '') +
    request.path +
    (request.query.length > 0 ? `?${request.query.join('&')}` : '');
  const headers = Object.fromEntries(request.headers);
  let { body } = request;
  if (Array.isArray(body)) {
    const boundary = randomUUID();
    headers['content-type'] = `multipart/form-data; boundary=${boundary}`;
    body = `${body.map((part) => `--${boundary}\r\n${partText(part)}\r\n`).join('')}--${boundary}--\r\n`;
  }
  // Node frames no body of a GET or a DELETE by itself.
  if (body !== undefined) headers['content-length'] = String(Buffer.byteLength(body));

  const send = async (authorization: string | undefined): Promise<HttpAnswer> => {
    onSend();
    const all = { ...(authorization && { authorization }), ...headers };
    const reply = await http.send({ method, path, headers: all, body, deadline });
    return { status: reply.status, headers: reply.headers, type: reply.type, bytes: await reply.bytes() };
  };
  const authorization = await identity?.authorization(target, deadline);
  const answer = await send(authorization);
  if (answer.status !== 401 || !authorization || headers.authorization) return answer;
  const renewed = await identity?.authorization(target, deadline, authorization);
  return renewed === authorization ? answer : send(renewed);
}

function partText({ name, text, type, file }: FormPart): string {
  const quoted = `"${name.replaceAll(/["\\\r\n]/g, encodeURIComponent)}"`;
  const contentType = type ?? (file ? 'application/octet-stream' : undefined);
  return [
    `Content-Disposition: form-data; name=${quoted}${file ? `; filename=${quoted}` : ''}`,
    ...(contentType ? [`Content-Type: ${contentType}`] : []),
    '',
    text,
  ].join('\r\n');
}
