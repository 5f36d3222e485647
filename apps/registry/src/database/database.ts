import { Inject, Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { PrismaPg } from '@prisma/adapter-pg';
import type { ClientConfig } from 'pg';
import { SETTINGS, type Settings } from '../settings/settings.js';
import { type Prisma, PrismaClient } from './generated/client.js';

export type Transaction = Prisma.TransactionClient;

/** With deadlines, so that a database that hangs is noticed like one that refuses. */
export function connectionTo(databaseUrl: string): ClientConfig {
  return {
    connectionString: databaseUrl,
    application_name: 'frontdesk',
    connectionTimeoutMillis: 4000,
    query_timeout: 10_000,
    keepAlive: true,
  };
}

@Injectable()
export class Database extends PrismaClient implements OnApplicationShutdown {
  constructor(@Inject(SETTINGS) settings: Settings) {
    super({
      adapter: new PrismaPg(connectionTo(settings.databaseUrl)),
      transactionOptions: { maxWait: 5000, timeout: 20_000 },
    });
  }

  async onApplicationShutdown(): Promise<void> {
    await this.$disconnect();
  }
}
