import type { IncomingMessage } from 'node:http';
import { Injectable } from '@nestjs/common';

@Injectable()
export class ResourceMetadata {
  urlFor(_request: IncomingMessage): string | undefined {
    return undefined;
  }
}
