import { json, Resource } from '../requests.js';
import type * as api from '../schemas/index.js';
import { route } from '../transport.js';

/** The files that a domain publishes with its manifest. */
export class FilesResource extends Resource {
  /**
   * The bytes at a path under a domain's root, such as `/files/skill/open-port/SKILL.md`. The path has no escapes.
   * Reading stops soon after `maxBytes`, so a longer result is incomplete.
   */
  async download(orgId: string, path: string, maxBytes = Infinity): Promise<Uint8Array> {
    const segments = path
      .replace(/^\//, '')
      .split('/')
      .map((segment) => route`/${segment}`);
    return this.requests.download(route`/domains/${orgId}` + segments.join(''), maxBytes);
  }

  /** Which of these digests the registry lacks for the domain. A bundle can leave the other files out. */
  async listMissing(orgId: string, digests: string[]): Promise<api.DigestList> {
    return this.requests.call('POST', route`/v1/domains/${orgId}/missing-files`, 'digests', json({ digests }));
  }
}
