import { Inject, Injectable } from '@nestjs/common';
import type { ContentDetail, ContentList, ContentQuery, ContentsQuery } from '#client/schemas';
import { codeExamples, describeOperation, sectionText } from '#content';
import { type Caller, decodeText, mainFileOf, orgIdIn, textAt } from '#manifest';
import { FrontdeskError } from '../../platform/errors/frontdesk-error.js';
import { SETTINGS, type Settings } from '../../platform/settings/settings.js';
import { Catalog } from '../../state/catalog/catalog.js';
import { FileStore } from '../../state/files/file-store.js';
import { findTarget, invalidRequest, type ContentTarget } from './content-target.js';
import { listingOf } from './listing.js';
import { codePiece, textPiece } from './pieces.js';
import { Specs } from './specs.js';

/** Lists and reads what hosted entries hold, as far as the caller may see them. */
@Injectable()
export class Contents {
  constructor(
    private readonly catalog: Catalog,
    private readonly files: FileStore,
    private readonly specs: Specs,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  list(caller: Caller, query: ContentsQuery): ContentList {
    return listingOf(this.find(caller, query.id), query, { publicUrl: this.settings.publicUrl });
  }

  async read(caller: Caller, query: ContentQuery): Promise<ContentDetail> {
    const target = this.find(caller, query.id);
    const { about, asset, part } = target;
    if (part && query.file !== undefined)
      throw invalidRequest(`A file is read with the id of its entry, not of a ${part.kind}.`);
    if (part?.kind === 'operation' || part?.kind === 'component') {
      if (query.part) throw invalidRequest(`"${about.id}" has no text to take code from. Read it without \`part\`.`);
      if (part.kind === 'component') return { ...about, component: part.component };
      const spec = await this.specs.read(about.org_id, part.version.resolved);
      return { ...about, operation: describeOperation(spec, part.version, part.operation) };
    }

    const { file, text } = await this.textOf(target, query.file);
    const start = Number(query.cursor ?? 0);
    const piece = query.part
      ? codePiece(codeExamples(text), start, query.max_length)
      : textPiece(text, start, query.max_length);
    if (asset.content?.type !== 'package' || query.file !== undefined || query.part || start > 0)
      return { ...about, file, ...piece };
    const { type: _type, readme: _readme, ...metadata } = asset.content;
    return { ...about, package: metadata, file, ...piece };
  }

  private find(caller: Caller, id: string): ContentTarget {
    const orgId = orgIdIn(id);
    return findTarget(orgId === undefined ? undefined : this.catalog.view(caller, orgId), id);
  }

  private async textOf(target: ContentTarget, asked: string | undefined): Promise<{ file?: string; text: string }> {
    const { about, asset, part } = target;
    const { content } = asset;
    if (asked !== undefined) return { file: asked, text: await this.fileText(target, asked) };
    if (part?.kind === 'page' || part?.kind === 'section') {
      const { page, section } = part;
      const whole = await this.fileText(target, page.path);
      return { file: page.path, text: section ? sectionText(page, whole, section.anchor)! : whole.slice(page.start) };
    }
    if (content?.type === 'package')
      return { file: content.readme, text: content.readme ? await this.fileText(target, content.readme) : '' };
    if (content?.type !== 'instructions')
      throw invalidRequest(`"${about.id}" holds many things. List its contents, and read one of them by its id.`);
    const { path } = mainFileOf(asset)!;
    return { file: path, text: (await this.fileText(target, path)).slice(content.start) };
  }

  private async fileText({ about, asset }: ContentTarget, path: string): Promise<string> {
    const file = asset.files?.find((each) => each.path === path);
    if (!file) throw new FrontdeskError('not_found', `"${about.id}" has no file "${path}".`);
    const inMemory = textAt(asset, path);
    if (inMemory !== undefined) return inMemory;
    const bytes = await this.files.read(about.org_id, file.digest);
    if (isBinary(bytes)) throw invalidRequest(`"${path}" is not text. Download it from the registry's files.`);
    return decodeText(bytes);
  }
}

/** Text has no NUL, unless a byte-order mark says that it is UTF-16. */
function isBinary(bytes: Uint8Array): boolean {
  const mark = Buffer.from(bytes.subarray(0, 2)).toString('hex');
  return mark !== 'fffe' && mark !== 'feff' && bytes.includes(0);
}
