import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { SlowestFirst } from './test/support/slowest-first.js';

/** They replace a module, which works only where no other test has loaded it. */
const MOCKING = ['apps/cli/src/call/caller.test.ts'];
/** Loading the service takes longer than most files' tests, so a worker loads it once. */
const SHARED_MODULES = { isolate: false, unstubEnvs: true };

export default defineConfig({
  ssr: { resolve: { conditions: ['frontdesk-source'] } },
  test: {
    // Tests mostly wait, so even two cores are worth three workers.
    maxWorkers: Math.min(8, Math.max(3, availableParallelism() - 1)),
    sequence: { sequencer: SlowestFirst },
    testTimeout: 60_000,
    hookTimeout: 120_000,
    projects: [
      {
        extends: true,
        test: { name: 'unit', include: ['{libs,apps}/**/*.test.ts'], exclude: MOCKING, ...SHARED_MODULES },
      },
      { extends: true, test: { name: 'unit-mocking', include: MOCKING } },
      {
        extends: true,
        test: {
          name: 'service',
          include: ['test/service/**/*.test.ts'],
          globalSetup: 'test/support/postgres.setup.ts',
          ...SHARED_MODULES,
        },
      },
      // Needs Chromium. `.ci/run` runs it.
      {
        extends: true,
        test: {
          name: 'browser',
          include: ['test/browser/**/*.test.ts'],
          globalSetup: 'test/support/postgres.setup.ts',
          expect: { poll: { timeout: 20_000 } },
          ...SHARED_MODULES,
        },
      },
      // Needs more than Node: the shared samples, a package registry, other servers. `.ci/run` runs it.
      {
        extends: true,
        test: {
          name: 'system',
          include: ['test/system/**/*.test.ts'],
          globalSetup: 'test/support/postgres.setup.ts',
          ...SHARED_MODULES,
        },
      },
    ],
  },
});
