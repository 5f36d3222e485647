import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { EVENT_TYPES } from '#client/schemas';
import type { Transaction } from '../../platform/database/database.js';
import { ChangeFollower } from '../../state/change-log/change-follower.js';
import type { Write } from '../../state/change-log/change-log.js';
import type { AnnouncedChange } from '../../state/change-log/change.js';
import { Jobs } from '../../state/jobs/jobs.js';
import type { Job, Queue } from '../../state/jobs/queue.js';
import { LogReader } from '../feed/log-reader.js';
import { ReceiverLimiter } from './receiver-limiter.js';
import { isSubscribed } from './subscription.js';
import { WebhookDeliverer, type DeliveryAttempt } from './webhook-deliverer.js';
import { DEADLINE_SECONDS } from './webhook-sender.js';

const CONCURRENT_DELIVERIES = 1000;
const MAX_POSTPONED_SECONDS = 60;

interface DeliveryJob extends DeliveryAttempt {
  /** How many times in a row the job found its receiver busy. */
  postponed?: number;
}

/** Keeps one job for each event of each subscribed webhook. Visibility is checked when the job runs. */
@Injectable()
export class DeliveryQueue {
  private readonly queue: Queue<DeliveryJob>;
  private readonly limiter = new ReceiverLimiter();
  private hasAdded = false;

  constructor(
    private readonly jobs: Jobs,
    private readonly deliverer: WebhookDeliverer,
    follower: ChangeFollower,
    log: LogReader,
  ) {
    this.queue = {
      name: 'webhooks',
      concurrency: CONCURRENT_DELIVERIES,
      pollMs: 1000,
      leaseSeconds: DEADLINE_SECONDS * 4,
      prepare: () => follower.catchUp(),
      run: ({ data }) => this.run(data),
    };
    jobs.register(this.queue);
    log.on('advanced', () => {
      if (this.hasAdded) jobs.wake(this.queue);
      this.hasAdded = false;
    });
  }

  async add(tx: Transaction, deliveries: Omit<DeliveryAttempt, 'attempt'>[]): Promise<void> {
    const jobs = deliveries.map((delivery) => ({ id: randomUUID(), data: { ...delivery, attempt: 1 } }));
    await this.jobs.add(tx, this.queue, jobs);
    this.hasAdded ||= jobs.length > 0;
  }

  /** Reads the webhooks from Postgres, since memory may not know yet of one that another replica has just made. */
  async queueWebhooks({ tx }: Write, announced: readonly AnnouncedChange[]): Promise<void> {
    if (!announced.some((change) => EVENT_TYPES.some((type) => type === change.type))) return;
    const webhooks = await tx.webhook.findMany({
      where: { disabledAt: null },
      select: { id: true, types: true, domains: true },
    });
    const deliveries = webhooks.flatMap((webhook) =>
      announced
        .filter((change) => isSubscribed(webhook, change))
        .map(({ id }) => ({ webhookId: webhook.id, eventId: id })),
    );
    await this.add(tx, deliveries);
  }

  private async run({ postponed = 0, ...delivery }: DeliveryJob): Promise<Omit<Job<DeliveryJob>, 'id'> | undefined> {
    const { webhookId, attempt } = delivery;
    if (!(await this.limiter.acquire(webhookId))) {
      // The job goes back into the queue, because waiting here would use a slot that other receivers need.
      const delaySeconds = Math.min(2 ** postponed, MAX_POSTPONED_SECONDS) * (0.5 + Math.random());
      return { data: { ...delivery, postponed: postponed + 1 }, delaySeconds };
    }
    const delaySeconds = await this.deliverer.deliver(delivery).finally(() => this.limiter.release(webhookId));
    return delaySeconds === undefined ? undefined : { data: { ...delivery, attempt: attempt + 1 }, delaySeconds };
  }
}
