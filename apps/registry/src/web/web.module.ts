import { Module } from '@nestjs/common';
import { MissingPages } from './missing-pages.js';
import { WebFiles } from './web-files.js';
import { WebController } from './web.controller.js';

@Module({ controllers: [WebController], providers: [WebFiles, MissingPages] })
export class WebModule {}
