import { readFile } from 'node:fs/promises';
import { extname } from 'node:path';
import { Injectable } from '@nestjs/common';
import { FrontdeskError } from '../platform/errors/frontdesk-error.js';
import { compress, type Encoding } from '../platform/http/encodings.js';
import { packagePath } from '../platform/runtime/package-files.js';

const TYPES: Record<string, string> = {
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.txt': 'text/plain; charset=utf-8',
};

/** The built web catalog. Each file is read and compressed once. */
@Injectable()
export class WebFiles {
  private readonly assets = new Map<string, Buffer>();
  private index?: string;

  /** The page with links relative to `url`, so that they work under any prefix that a proxy strips. */
  async page(url: string): Promise<string> {
    this.index ??= await readFile(packagePath('dist', 'web', 'index.html'), 'utf8');
    const depth = url.replace(/\?.*/s, '').split('/').length - 2;
    return this.index.replaceAll('="./', `="${'../'.repeat(depth) || './'}`);
  }

  async asset(name: string, encoding: Encoding): Promise<{ type: string; body: Buffer }> {
    const type = /^[\w-]+\.\w+$/.test(name) ? TYPES[extname(name)] : undefined;
    const key = `${encoding} ${name}`;
    const body = type && (this.assets.get(key) ?? (await this.read(name, encoding)));
    if (!body) throw new FrontdeskError('not_found', 'The web catalog has no such file. Reload the page.');
    this.assets.set(key, body);
    return { type, body };
  }

  private async read(name: string, encoding: Encoding): Promise<Buffer | undefined> {
    const bytes = await readFile(packagePath('dist', 'web', 'assets', name)).catch(() => undefined);
    return bytes && compress(bytes, encoding);
  }
}
