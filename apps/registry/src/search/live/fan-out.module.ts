import { Module } from '@nestjs/common';
import { ConnectionsModule } from '../../platform/connections/connections.module.js';
import { OutboundModule } from '../../platform/outbound/outbound.module.js';
import { RedisModule } from '../../platform/redis/redis.module.js';
import { AnswerCache } from './answer-cache.js';
import { Breaker } from './breaker.js';
import { FanOut } from './fan-out.js';
import { ServerCaller } from './server-caller.js';

@Module({
  imports: [ConnectionsModule, OutboundModule, RedisModule],
  providers: [AnswerCache, Breaker, FanOut, ServerCaller],
  exports: [FanOut],
})
export class FanOutModule {}
