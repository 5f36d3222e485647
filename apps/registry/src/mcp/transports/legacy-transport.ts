import { isInitializeRequest } from '@modelcontextprotocol/server';
import { Inject, Injectable } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { ANONYMOUS, type Caller } from '#manifest';
import { Connections } from '../../platform/connections/connections.js';
import { FrontdeskError } from '../../platform/errors/frontdesk-error.js';
import { isLegacyPath } from '../../platform/http/mcp-paths.js';
import { SETTINGS, type Settings } from '../../platform/settings/settings.js';
import { ServerFactory } from '../server/server-factory.js';
import { LegacyStreams } from './legacy-streams.js';
import { answerWithoutSession, MessageReader, sendMcpReply } from './messages.js';

/** The only revision that defines HTTP+SSE. */
const REVISION = '2024-11-05';

/** A Streamable HTTP client also sends a GET, to hear of changes, but names a later revision in it. */
export function asksForLegacyStream({ method, url, headers }: FastifyRequest): boolean {
  if (method !== 'GET' || !/\btext\/event-stream\b/i.test(headers.accept ?? '')) return false;
  const revision = headers['mcp-protocol-version'] ?? REVISION;
  return isLegacyPath(url) || (revision === REVISION && headers['mcp-session-id'] === undefined);
}

/** HTTP+SSE. Any replica answers a POST, with that POST's own credentials, and the reply goes out on the stream. */
@Injectable()
export class LegacyTransport {
  private readonly own: URL;

  constructor(
    private readonly streams: LegacyStreams,
    private readonly reader: MessageReader,
    private readonly servers: ServerFactory,
    private readonly connections: Connections,
    @Inject(SETTINGS) settings: Settings,
  ) {
    this.own = new URL(settings.publicUrl);
  }

  /** Messages go to the stream's own path, so that a challenge there names the resource that the client knows. */
  open(caller: Caller, reply: FastifyReply): Promise<void> {
    const { raw, originalUrl } = reply.request;
    const prefix = this.connections.hostOf(raw) === this.own.host ? this.own.pathname.replace(/\/$/, '') : '';
    const path = prefix + originalUrl.split('?', 1)[0];
    return this.streams.open(caller, reply, (id) => `${path}?sessionId=${id}`);
  }

  async post(caller: Caller, id: string, reply: FastifyReply): Promise<void> {
    const owner = await this.streams.ownerOf(id);
    // An anonymous stream is guarded by its secret id alone, so that its client can go on using it after signing in.
    if (owner !== caller.id && owner !== ANONYMOUS.id) throw streamNotFound();

    const message = await this.reader.read(caller, reply.request);
    // The revision is pinned, because a reconnecting client repeats it and a later one would mean Streamable HTTP.
    if (isInitializeRequest(message.parsedBody)) message.parsedBody.params.protocolVersion = REVISION;
    const result = await this.servers.run(caller, reply.request, (server) => answerWithoutSession(server, message));
    if (result.status !== 200) return sendMcpReply(result, reply);

    if (!(await this.streams.send(id, result.text))) throw streamNotFound();
    await reply.status(202).send();
  }
}

function streamNotFound(): FrontdeskError {
  return new FrontdeskError('stream_not_found', 'You have no open stream with this sessionId. Connect again.');
}
