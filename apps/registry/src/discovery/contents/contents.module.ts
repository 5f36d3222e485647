import { Module } from '@nestjs/common';
import { CatalogModule } from '../../state/catalog/catalog.module.js';
import { FilesModule } from '../../state/files/files.module.js';
import { ContentsController } from './contents.controller.js';
import { Contents } from './contents.js';
import { Specs } from './specs.js';

@Module({
  imports: [CatalogModule, FilesModule],
  controllers: [ContentsController],
  providers: [Contents, Specs],
  exports: [Contents],
})
export class ContentsModule {}
