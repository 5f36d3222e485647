import { Module } from '@nestjs/common';
import { AuthModule } from '../auth/auth.module.js';
import { StateModule } from '../state/state.module.js';
import { ChangeStreams } from './feed/change-streams.js';
import { EventFilter } from './feed/event-filter.js';
import { FeedController } from './feed/feed.controller.js';
import { Feed } from './feed/feed.js';
import { LogReader } from './feed/log-reader.js';
import { DeliveryLog } from './webhooks/delivery-log.js';
import { DeliveryQueue } from './webhooks/delivery-queue.js';
import { WebhookDeliverer } from './webhooks/webhook-deliverer.js';
import { WebhookSender } from './webhooks/webhook-sender.js';
import { WebhooksController } from './webhooks/webhooks.controller.js';
import { WebhooksService } from './webhooks/webhooks.service.js';

/** Tells callers of the changes that they may see, by feed and by webhook. */
@Module({
  imports: [AuthModule, StateModule],
  controllers: [FeedController, WebhooksController],
  providers: [
    ChangeStreams,
    WebhookDeliverer,
    DeliveryLog,
    DeliveryQueue,
    EventFilter,
    Feed,
    LogReader,
    WebhookSender,
    WebhooksService,
  ],
  exports: [DeliveryQueue],
})
export class EventsModule {}
