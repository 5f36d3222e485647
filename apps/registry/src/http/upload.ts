import { applyDecorators } from '@nestjs/common';
import { RouteConfig } from '@nestjs/platform-fastify';
import { ApiBody, ApiConsumes } from '@nestjs/swagger';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { FrontdeskError } from '../errors/frontdesk-error.js';

const UNREAD = 'application/x-frontdesk-unread';

/** Marks a route that takes raw bytes of any content type. They stay unread until the caller has been let in. */
export function TakesUpload(description: string, ...mediaTypes: string[]): MethodDecorator {
  return applyDecorators(
    RouteConfig({ upload: true }),
    ApiConsumes(...mediaTypes),
    ApiBody({ description, schema: { type: 'string', format: 'binary' } }),
  );
}

/** Hides an upload's content type from Fastify, which would parse the body or refuse the type. */
export function deferUploads(fastify: FastifyInstance): void {
  fastify.addContentTypeParser(UNREAD, (_request, _payload, done) => done(null));
  fastify.addHook('onRequest', (request, _reply, done) => {
    if (request.routeOptions.config.upload) {
      request.uploadType = request.headers['content-type']?.split(';')[0]?.trim().toLowerCase();
      request.raw.headers['content-type'] = UNREAD;
    }
    done();
  });
}

export async function readUpload({ raw }: FastifyRequest, what: string, maxBytes: number): Promise<Buffer> {
  const tooLarge = (): FrontdeskError =>
    new FrontdeskError('too_large', `${what} may have at most ${maxBytes / 1024 / 1024} MiB.`);
  if (Number(raw.headers['content-length']) > maxBytes) throw tooLarge();

  const chunks: Buffer[] = [];
  let size = 0;
  try {
    // Left open on a refusal, so that the reply reaches a client that is still sending.
    for await (const chunk of raw.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
      size += chunk.length;
      if (size > maxBytes) break;
      chunks.push(chunk);
    }
  } catch {
    throw new FrontdeskError('request_invalid', 'The upload was cut short.');
  }
  if (size > maxBytes) {
    raw.resume();
    throw tooLarge();
  }
  return Buffer.concat(chunks);
}
