import { connect as connectHttp2, type IncomingHttpHeaders } from 'node:http2';
import { connect } from '../http/connect.js';
import { msUntil, within } from '../http/deadline.js';
import { DialError, statusError, toDialError } from '../http/dial-error.js';
import type { Attempt, AttemptResult } from './attempt.js';

/** One uncompressed message of no bytes, which asks about the server as a whole. */
const EMPTY_REQUEST = Buffer.alloc(5);
/** The message's first field, `status`, with the value SERVING. */
const SERVING = Buffer.of(0x08, 0x01);
const MAX_BYTES = 4096;
const CODES = { ok: 0, notFound: 5, permissionDenied: 7, unimplemented: 12, unauthenticated: 16 };

interface Answer {
  /** With the trailers. */
  headers: IncomingHttpHeaders;
  body: Buffer;
}

/** The standard health check, grpc.health.v1. */
export async function probeGrpc(attempt: Attempt): Promise<AttemptResult> {
  const { identity, target, deadline } = attempt;
  try {
    const authorization = await identity?.authorization(target, deadline);
    let failure = failureIn(await check(attempt, authorization));
    if (authorization && failure?.status === 401)
      failure = failureIn(await check(attempt, await identity?.authorization(target, deadline, authorization)));
    return failure ? { failure } : { answeredAt: performance.now() };
  } catch (error) {
    return { failure: toDialError(error) };
  }
}

async function check(attempt: Attempt, authorization: string | undefined): Promise<Answer> {
  const { target, deadline } = attempt;
  const tls = target.url.protocol === 'https:' ? { secureContext: attempt.tls() } : {};
  const options = { ...tls, rejectUnauthorized: true, ALPNProtocols: ['h2'] };
  const socket = await connect(target, options, AbortSignal.timeout(msUntil(deadline)));
  const session = connectHttp2(target.url.origin, {
    createConnection: () => socket,
    settings: { enablePush: false },
  });
  const answered = new Promise<Answer>((resolve, reject) => {
    const answer: Answer = { headers: {}, body: Buffer.alloc(0) };
    const note = (headers: IncomingHttpHeaders): void => void Object.assign(answer.headers, headers);
    socket.on('error', reject);
    session.on('error', reject);
    session
      .request({
        ':method': 'POST',
        ':path': '/grpc.health.v1.Health/Check',
        'content-type': 'application/grpc',
        te: 'trailers',
        ...(authorization && { authorization }),
      })
      .on('response', note)
      .on('trailers', note)
      .on('data', (chunk: Buffer) => {
        if (answer.body.length + chunk.length > MAX_BYTES) resolve(answer);
        else answer.body = Buffer.concat([answer.body, chunk]);
      })
      .on('error', reject)
      .on('close', () => resolve(answer))
      .end(EMPTY_REQUEST);
  });
  try {
    return await within(deadline, answered, 'timeout');
  } finally {
    session.destroy();
    socket.destroy();
  }
}

function failureIn({ headers, body }: Answer): DialError | undefined {
  const status = Number(headers[':status']);
  const code = Number(headers['grpc-status']);
  if (!status) return new DialError('connection_closed');
  if (Number.isNaN(code)) return status === 200 ? new DialError('protocol_error') : statusError(status);
  if (code === CODES.ok) return body.subarray(5, 7).equals(SERVING) ? undefined : new DialError('not_serving');
  // It has no health service, or one that knows only named services. Either way it is there.
  if (code === CODES.unimplemented || code === CODES.notFound) return undefined;

  const message = `It answered with gRPC status ${code}.`;
  if (code === CODES.unauthenticated) return new DialError('credentials_needed', message, 401);
  return new DialError(code === CODES.permissionDenied ? 'credentials_needed' : 'server_error', message);
}
