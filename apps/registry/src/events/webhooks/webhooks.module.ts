import { Module } from '@nestjs/common';
import { MetricsModule } from '../../operations/metrics/metrics.module.js';
import { OutboundModule } from '../../platform/outbound/outbound.module.js';
import { ChangesModule } from '../../state/change-log/changes.module.js';
import { JobsModule } from '../../state/jobs/jobs.module.js';
import { FeedModule } from '../feed/feed.module.js';
import { Courier } from './courier.js';
import { DeliveryLog } from './delivery-log.js';
import { DeliveryQueue } from './delivery-queue.js';
import { WebhookSender } from './webhook-sender.js';
import { WebhooksController } from './webhooks.controller.js';
import { WebhooksService } from './webhooks.service.js';

@Module({
  imports: [ChangesModule, FeedModule, JobsModule, MetricsModule, OutboundModule],
  controllers: [WebhooksController],
  providers: [Courier, DeliveryLog, DeliveryQueue, WebhookSender, WebhooksService],
})
export class WebhooksModule {}
