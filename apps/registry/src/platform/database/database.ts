import { Inject, Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { PrismaPg } from '@prisma/adapter-pg';
import type { Pool } from 'pg';
import { SETTINGS, type Settings } from '../settings/settings.js';
import { type Prisma, PrismaClient } from './generated/client.js';
import { createPool } from './pool.js';

export type Transaction = Prisma.TransactionClient;

@Injectable()
export class Database extends PrismaClient implements OnApplicationShutdown {
  /** For libraries that bring their own SQL. */
  readonly pool: Pool;
  /** Aborting it ends every connection, present or future. It is for a stop that cannot wait. */
  readonly connections: AbortController;

  constructor(@Inject(SETTINGS) settings: Settings) {
    const connections = new AbortController();
    const pool = createPool(settings.databaseUrl, connections.signal);
    super({
      adapter: new PrismaPg(pool, { disposeExternalPool: true }),
      transactionOptions: { maxWait: 5000, timeout: 20_000 },
    });
    this.pool = pool;
    this.connections = connections;
  }

  async onApplicationShutdown(): Promise<void> {
    await this.$disconnect();
  }
}
