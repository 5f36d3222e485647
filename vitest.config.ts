import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { builtModules } from './test/support/built-modules.js';
import { SlowestFirst } from './test/support/slowest-first.js';

/** They replace a module, which works only where no other test has loaded it. */
const MOCKING = ['apps/cli/src/use/call/caller.test.ts'];
/** Loading the service takes longer than most files' tests, so a worker loads it once. */
const SHARED_MODULES = { isolate: false, unstubEnvs: true };
/** Little of a service test's code runs long enough to repay V8's optimiser. Later versions lack this flag. */
const LATE_OPTIMISER = { execArgv: process.version.startsWith('v20.') ? ['--interrupt-budget=1000000'] : [] };

const FROM_SOURCE = { ssr: { resolve: { conditions: ['frontdesk-source'] } } };
/** Only `scripts/test.js` knows that `dist` is current. Vitest on its own runs the source, as watch mode needs. */
const PRODUCT = process.env.DIST_IS_CURRENT ? { plugins: [builtModules] } : FROM_SOURCE;

export default defineConfig({
  test: {
    // Tests mostly wait, so even two cores are worth three workers.
    maxWorkers: Math.min(8, Math.max(3, availableParallelism() - 1)),
    sequence: { sequencer: SlowestFirst },
    testTimeout: 60_000,
    hookTimeout: 120_000,
    projects: [
      {
        extends: true,
        ...PRODUCT,
        test: { name: 'unit', include: ['{libs,apps,scripts}/**/*.test.ts'], exclude: MOCKING, ...SHARED_MODULES },
      },
      { extends: true, ...FROM_SOURCE, test: { name: 'unit-mocking', include: MOCKING } },
      {
        extends: true,
        ...PRODUCT,
        test: {
          name: 'service',
          include: ['test/service/**/*.test.ts'],
          globalSetup: 'test/support/postgres.setup.ts',
          ...LATE_OPTIMISER,
          ...SHARED_MODULES,
        },
      },
      // Needs Chromium. `.ci/run` runs it.
      {
        extends: true,
        ...PRODUCT,
        test: {
          name: 'browser',
          include: ['test/browser/**/*.test.ts'],
          globalSetup: 'test/support/postgres.setup.ts',
          ...LATE_OPTIMISER,
          expect: { poll: { timeout: 20_000 } },
          ...SHARED_MODULES,
        },
      },
      // Needs more than Node: the shared samples, a package registry, other servers. `.ci/run` runs it.
      {
        extends: true,
        ...PRODUCT,
        test: {
          name: 'system',
          include: ['test/system/**/*.test.ts'],
          globalSetup: 'test/support/postgres.setup.ts',
          ...LATE_OPTIMISER,
          ...SHARED_MODULES,
        },
      },
    ],
  },
});
