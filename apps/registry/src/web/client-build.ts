import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { Injectable } from '@nestjs/common';
import { packagePath } from '../platform/runtime/package-files.js';

export const CLIENT_FILE = 'frontdesk.mjs';

interface Build {
  bytes: Buffer;
  sha256: string;
}

/** The single-file build of the client commands. It is read once, so the checksum is always that of the bytes served. */
@Injectable()
export class ClientBuild {
  private build?: Promise<Build>;

  get(): Promise<Build> {
    return (this.build ??= this.read());
  }

  private async read(): Promise<Build> {
    try {
      const bytes = await readFile(packagePath('dist', 'downloads', CLIENT_FILE));
      return { bytes, sha256: createHash('sha256').update(bytes).digest('hex') };
    } catch (error) {
      this.build = undefined;
      throw error;
    }
  }
}
