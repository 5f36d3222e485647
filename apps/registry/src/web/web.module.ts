import { Module } from '@nestjs/common';
import { ClientBuild } from './client-build.js';
import { DownloadsController } from './downloads.controller.js';
import { MissingPages } from './missing-pages.js';
import { WebFiles } from './web-files.js';
import { WebController } from './web.controller.js';

/** Serves the web catalog's files and the single-file client. */
@Module({
  controllers: [DownloadsController, WebController],
  providers: [ClientBuild, MissingPages, WebFiles],
})
export class WebModule {}
