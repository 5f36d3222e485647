import { Module } from '@nestjs/common';
import { ChangesModule } from '../../state/change-log/changes.module.js';
import { TokenIndex } from './token-index.js';
import { TokensController } from './tokens.controller.js';
import { TokensService } from './tokens.service.js';

@Module({
  imports: [ChangesModule],
  controllers: [TokensController],
  providers: [TokenIndex, TokensService],
  exports: [TokenIndex],
})
export class TokensModule {}
