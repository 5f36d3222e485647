import { BaseSequencer, type TestSpecification } from 'vitest/node';

/** Vitest guesses by size. A slow file that starts late keeps one worker busy while the others have finished. */
const SLOWEST = new Set([
  'test/system/releases/data',
  'test/system/releases/cli',
  ...['package', 'deployment', 'faults', 'search-quality', 'crash'].map((name) => `test/system/${name}`),
  ...[
    'cli/demo',
    'probes/live-state',
    'state/hidden-entries',
    'auth/access',
    'events/webhooks',
    'publishing/gitops-configmaps',
    'operations/transfer',
    'platform/embedded-postgres',
    'platform/certificate-reload',
  ].map((name) => `test/service/${name}`),
  'libs/manifest/src/properties',
  'apps/cli/src/main',
]);

const isSlow = ({ moduleId, project }: TestSpecification) =>
  SLOWEST.has(moduleId.slice(project.config.root.length + 1, -'.test.ts'.length));

export class SlowestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]) {
    // oxlint-disable-next-line unicorn/no-array-sort -- it is no array's
    const sorted = await super.sort(files);
    // A project's files stay together, because a worker that changes project loads everything again.
    return sorted.toSorted(
      (a, b) => a.project.name.localeCompare(b.project.name) || Number(isSlow(b)) - Number(isSlow(a)),
    );
  }
}
