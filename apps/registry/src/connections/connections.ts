import type { IncomingMessage } from 'node:http';
import { Injectable } from '@nestjs/common';
import type { ClientCertificate } from './client-certificate.js';

@Injectable()
export class Connections {
  readonly varyHeaders: readonly string[] = [];

  certificateOf(_request: IncomingMessage): ClientCertificate | { fault: string } | undefined {
    return undefined;
  }

  addressOf(request: IncomingMessage): string {
    return request.socket.remoteAddress ?? '';
  }

  hostOf(request: IncomingMessage): string {
    return request.headers.host ?? '';
  }
}
