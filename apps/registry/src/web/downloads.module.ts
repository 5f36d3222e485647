import { Module } from '@nestjs/common';
import { ClientBuild } from './client-build.js';
import { DownloadsController } from './downloads.controller.js';

@Module({ controllers: [DownloadsController], providers: [ClientBuild] })
export class DownloadsModule {}
