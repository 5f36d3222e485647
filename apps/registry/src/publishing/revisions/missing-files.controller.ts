import { Body, Controller, HttpCode, Post } from '@nestjs/common';
import * as api from '#client/schemas';
import { Access } from '../../platform/http/access.js';
import { Operation } from '../../platform/http/operation.js';
import { OrgId } from '../../platform/http/org-id.js';
import { FileStore } from '../../state/files/file-store.js';

@Controller('v1/domains/:org_id')
export class FilesController {
  constructor(private readonly files: FileStore) {}

  @Post('missing-files')
  @HttpCode(200)
  @Access('reviewer')
  @Operation('Say which of these files a bundle must carry', { 200: api.digestList })
  async missing(
    @OrgId() orgId: string,
    @Body({ schema: api.digestList }) body: api.DigestList,
  ): Promise<api.DigestList> {
    return { digests: await this.files.missing(orgId, body.digests) };
  }
}
