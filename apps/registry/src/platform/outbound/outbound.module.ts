import { Module } from '@nestjs/common';
import { Dialler } from '#outbound';
import { SETTINGS, type Settings } from '../settings/settings.js';
import { diallerOptionsOf } from './dialler-options.js';

@Module({
  providers: [
    {
      provide: Dialler,
      inject: [SETTINGS],
      useFactory: (settings: Settings) => new Dialler(diallerOptionsOf(settings)),
    },
  ],
  exports: [Dialler],
})
export class OutboundModule {}
