import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  ssr: { resolve: { conditions: ['frontdesk-source'] } },
  test: {
    // Tests mostly wait, so even two cores are worth two workers.
    maxWorkers: Math.min(8, Math.max(2, availableParallelism() - 1)),
    testTimeout: 60_000,
    hookTimeout: 120_000,
    projects: [
      { extends: true, test: { name: 'unit', include: ['{libs,apps}/**/*.test.ts'] } },
      {
        extends: true,
        test: {
          name: 'service',
          include: ['test/service/**/*.test.ts'],
          globalSetup: 'test/support/postgres.setup.ts',
        },
      },
      // Needs more than Node: the shared samples, a package registry, other servers. `.ci/run` runs it.
      {
        extends: true,
        test: { name: 'system', include: ['test/system/**/*.test.ts'], globalSetup: 'test/support/postgres.setup.ts' },
      },
    ],
  },
});
