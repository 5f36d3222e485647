import {
  applyDecorators,
  type CallHandler,
  type ExecutionContext,
  Injectable,
  type NestInterceptor,
  SetMetadata,
} from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { ApiBody, ApiConsumes } from '@nestjs/swagger';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import type { Observable } from 'rxjs';
import { FrontdeskError } from '../errors/frontdesk-error.js';

const UNREAD = 'application/x-frontdesk-unread';
const TAKES_UPLOAD = Symbol('takes an upload');
const MIB = 1024 * 1024;

/** Hides the content type from Fastify, which would otherwise read the body before the caller is authorised. */
export function deferBodies(fastify: FastifyInstance): void {
  fastify.addContentTypeParser(UNREAD, (_request, _payload, done) => done(null));
  fastify.addHook('onRequest', (request, _reply, done) => {
    request.sentType = request.headers['content-type'];
    request.raw.headers['content-type'] = UNREAD;
    done();
  });
}

/** Marks a route that reads raw bytes itself, with `readBody`. */
export function TakesUpload(description: string, ...mediaTypes: string[]): MethodDecorator {
  return applyDecorators(
    SetMetadata(TAKES_UPLOAD, true),
    ApiConsumes(...mediaTypes),
    ApiBody({ description, schema: { type: 'string', format: 'binary' } }),
  );
}

/** Reads every other body as JSON, whatever its label, since curl calls it a form unless told otherwise. */
@Injectable()
export class JsonBodyInterceptor implements NestInterceptor {
  constructor(private readonly reflector: Reflector) {}

  async intercept(context: ExecutionContext, next: CallHandler): Promise<Observable<unknown>> {
    const request = context.switchToHttp().getRequest<FastifyRequest>();
    if (/^(POST|PUT|PATCH)$/.test(request.method) && !this.reflector.get(TAKES_UPLOAD, context.getHandler())) {
      request.body = parseJson(await readBody(request, 'A request body', MIB));
    }
    return next.handle();
  }
}

export async function readBody({ raw }: FastifyRequest, what: string, maxBytes: number): Promise<Buffer> {
  const tooLarge = (): FrontdeskError =>
    new FrontdeskError('too_large', `${what} may have at most ${maxBytes / MIB} MiB.`);
  if (Number(raw.headers['content-length']) > maxBytes) throw tooLarge();

  const chunks: Buffer[] = [];
  let size = 0;
  try {
    // The stream stays open on a refusal, so that the reply reaches a client that is still sending.
    for await (const chunk of raw.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
      size += chunk.length;
      if (size > maxBytes) break;
      chunks.push(chunk);
    }
  } catch {
    throw new FrontdeskError('request_invalid', 'The request body was cut short.');
  }
  if (size > maxBytes) {
    raw.resume();
    throw tooLarge();
  }
  return Buffer.concat(chunks);
}

function parseJson(bytes: Buffer): unknown {
  try {
    return bytes.length === 0 ? undefined : JSON.parse(new TextDecoder().decode(bytes));
  } catch {
    throw new FrontdeskError('request_invalid', 'The request body is not valid JSON.');
  }
}
