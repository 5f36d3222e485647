import { BaseSequencer, type TestSpecification } from 'vitest/node';

/** Vitest guesses by size. A slow file that starts late keeps one worker busy while the others have finished. */
const SLOWEST = /\/(?:package|deployment|search-quality|demo|live-state)\.test\.ts$/;

export class SlowestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]) {
    // oxlint-disable-next-line unicorn/no-array-sort -- it is no array's
    const sorted = await super.sort(files);
    return sorted.toSorted((a, b) => Number(SLOWEST.test(b.moduleId)) - Number(SLOWEST.test(a.moduleId)));
  }
}
