import { setImmediate } from 'node:timers/promises';
import { Inject, Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import type { DocumentList } from '#client/schemas';
import { type Format, FORMATS, monthOf, urlOf } from '#formats';
import { ANONYMOUS, type Caller, type View } from '#manifest';
import { SETTINGS, type Settings } from '../../platform/settings/settings.js';
import { Catalog } from '../../state/catalog/catalog.js';
import { refusalOfDocument } from './refusals.js';

/** A format that needs query parameters has no address to link to. */
const LINKABLE = FORMATS.filter((format) => !format.parameters);

/** Lists the formats that have a document for a domain. Only rendering them shows that, so the answer is cached. */
@Injectable()
export class DocumentLister {
  private readonly known = new LRUCache<string, Promise<Format[]>>({ max: 2000 });

  constructor(
    private readonly catalog: Catalog,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  async list(caller: Caller, orgId: string): Promise<DocumentList> {
    const [own, open] = await Promise.all([this.formatsFor(caller, orgId), this.formatsFor(ANONYMOUS, orgId)]);
    if (!own) throw refusalOfDocument(this.catalog, caller, orgId);
    const documents = own.map((format) => ({
      path: format.path,
      url: urlOf({ org_id: orgId }, { publicUrl: this.settings.publicUrl }, format.path),
      media_type: format.mediaType,
      public: open?.includes(format) ?? false,
    }));
    return { documents };
  }

  private formatsFor(caller: Caller, orgId: string): Promise<Format[]> | undefined {
    const month = monthOf(new Date());
    const key = `${orgId} ${month.getTime()} ${this.catalog.viewKey(caller, orgId)}`;
    const known = this.known.get(key);
    if (known) return known;
    const view = this.catalog.view(caller, orgId);
    const formats = view && this.tryEach(view, month);
    if (formats) this.known.set(key, formats);
    return formats;
  }

  private async tryEach(view: View, month: Date): Promise<Format[]> {
    const found: Format[] = [];
    for (const format of LINKABLE) {
      if (format.render(view, { publicUrl: this.settings.publicUrl, month }) !== undefined) found.push(format);
      // A large domain must not hold up other requests for all its formats at once.
      await setImmediate();
    }
    return found;
  }
}
