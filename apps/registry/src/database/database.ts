import { Inject, Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { PrismaPg } from '@prisma/adapter-pg';
import { SETTINGS, type Settings } from '../settings/settings.js';
import { type Prisma, PrismaClient } from './generated/client.js';
import { createPool } from './pool.js';

export type Transaction = Prisma.TransactionClient;

@Injectable()
export class Database extends PrismaClient implements OnApplicationShutdown {
  constructor(@Inject(SETTINGS) settings: Settings) {
    super({
      adapter: new PrismaPg(createPool(settings.databaseUrl), { disposeExternalPool: true }),
      transactionOptions: { maxWait: 5000, timeout: 20_000 },
    });
  }

  async onApplicationShutdown(): Promise<void> {
    await this.$disconnect();
  }
}
