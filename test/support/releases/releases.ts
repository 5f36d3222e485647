/** The commit of every release, oldest first. `test/system/releases` holds the current build against each. */
export const RELEASES = [
  'b906d7203907c25742f941181646c5dc29e502ff', // 0.1.0
];
