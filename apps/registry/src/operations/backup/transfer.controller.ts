import type { IncomingMessage, OutgoingHttpHeaders } from 'node:http';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { Controller, Post, Query, Req, Res } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import * as api from '#client/schemas';
import { Access } from '../../platform/http/access.js';
import { type AuditContext, CurrentAuditContext, Writes } from '../../platform/http/audit-context.js';
import { TakesUpload } from '../../platform/http/bodies.js';
import { Operation } from '../../platform/http/operation.js';
import { cutShort } from './export-format.js';
import { EXPORT_ACTION, IMPORT_ACTION } from './transfer-audit.js';
import { TransferService } from './transfer.service.js';

const MEDIA_TYPE = 'application/gzip';
/** A client that stops reading would otherwise keep a transaction open. */
const STALLED_MS = 120_000;

@Controller('v1')
export class TransferController {
  constructor(private readonly transfer: TransferService) {}

  @Post('export')
  @Access('admin')
  @Writes(EXPORT_ACTION)
  @Operation('Download the whole registry, secrets included, as one gzipped file', { 200: null })
  export(@CurrentAuditContext() context: AuditContext, @Res() reply: FastifyReply): Promise<void> {
    return this.transfer.export(context, (bytes) => send(bytes, reply));
  }

  @Post('import')
  @Access('admin')
  @Writes(IMPORT_ACTION)
  @TakesUpload('An export', MEDIA_TYPE)
  @Operation('Load an export, all or nothing', { 200: api.importResult })
  async import(
    @CurrentAuditContext() context: AuditContext,
    @Query({ schema: api.importQuery }) { replace }: api.ImportQuery,
    @Req() { raw }: FastifyRequest,
  ): Promise<api.ImportResult> {
    const chunks = raw.iterator({ destroyOnReturn: false }) as AsyncGenerator<Buffer>;
    try {
      return await this.transfer.import(context, uploaded(chunks), replace);
    } finally {
      void discardRest(chunks, raw);
    }
  }
}

async function send(bytes: Readable, reply: FastifyReply): Promise<void> {
  const { raw } = reply.hijack();
  raw.setTimeout(STALLED_MS, () => raw.destroy());
  raw.writeHead(200, {
    ...(reply.getHeaders() as OutgoingHttpHeaders),
    'content-type': MEDIA_TYPE,
    'content-disposition': 'attachment; filename="frontdesk.jsonl.gz"',
    // Stops nginx from buffering the export on its disk.
    'x-accel-buffering': 'no',
  });
  // A failure cuts the connection, and the file then lacks its end.
  await pipeline(bytes, raw).catch((err: unknown) => reply.log.warn({ err }, 'An export broke off'));
}

async function* uploaded(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  try {
    yield* chunks;
  } catch {
    throw cutShort();
  }
}

/** Reads the rest of an upload, so that a refusal reaches a client that is still sending. */
async function discardRest(chunks: AsyncGenerator<Buffer>, request: IncomingMessage): Promise<void> {
  await chunks.return(undefined).catch(() => {});
  request.resume();
}
