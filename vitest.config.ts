import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { builtModules } from './test/support/built-modules.js';
import { SlowestFirst } from './test/support/slowest-first.js';

/** They replace a module, which works only where no other test has loaded it. */
const MOCKING = ['apps/cli/src/use/call/caller.test.ts'];
/** Loading the service takes longer than most files' tests, so a worker loads it once. */
const SHARED_MODULES = { isolate: false, unstubEnvs: true };
/** Tests make much garbage and keep little, and collecting a heap of the default size takes a tenth of their time. */
const LARGE_HEAP = ['--min-semi-space-size=32', '--max-semi-space-size=32', '--initial-old-space-size=512'];
/** Inlining is much of the optimiser's work: without it, compiling 400 manifests takes a tenth less CPU time. */
const NO_INLINING = '--no-turbo-inlining';
/** Test code seldom repays V8's optimiser: this saves 11% of the CPU time of three service files. Node 24 lacks it. */
const LATE_OPTIMISER = process.version.startsWith('v20.') ? ['--interrupt-budget=1000000'] : [];
const WITH_POSTGRES = { globalSetup: 'test/support/postgres.setup.ts', execArgv: [...LARGE_HEAP, ...LATE_OPTIMISER] };

const FROM_SOURCE = { ssr: { resolve: { conditions: ['frontdesk-source'] } } };
/** Only `scripts/test.js` knows that `dist` is current. Vitest on its own runs the source, as watch mode needs. */
const PRODUCT = process.env.DIST_IS_CURRENT ? { plugins: [builtModules] } : FROM_SOURCE;

export default defineConfig({
  test: {
    // A service test waits about half of its time, so even two cores are worth four workers.
    maxWorkers: Math.min(8, Math.max(4, availableParallelism() - 1)),
    sequence: { sequencer: SlowestFirst },
    testTimeout: 60_000,
    hookTimeout: 120_000,
    projects: [
      {
        extends: true,
        ...PRODUCT,
        test: {
          name: 'unit',
          include: ['{libs,apps,scripts}/**/*.test.ts'],
          exclude: MOCKING,
          execArgv: [...LARGE_HEAP, NO_INLINING],
          ...SHARED_MODULES,
        },
      },
      { extends: true, ...FROM_SOURCE, test: { name: 'unit-mocking', include: MOCKING } },
      {
        extends: true,
        ...PRODUCT,
        test: {
          name: 'service',
          include: ['test/service/**/*.test.ts'],
          ...WITH_POSTGRES,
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
          ...WITH_POSTGRES,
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
          ...WITH_POSTGRES,
          ...SHARED_MODULES,
        },
      },
    ],
  },
});
