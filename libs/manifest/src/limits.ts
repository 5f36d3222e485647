const MIB = 1024 * 1024;

export const LIMITS = {
  manifestBytes: 4 * MIB,
  bundleBytes: 32 * MIB,
  entries: 10_000,
  /** Hosted files, of all entries together. */
  files: 10_000,
  /** Pages, sections, operations and components, of all entries together. */
  parts: 100_000,
  nesting: 64,
  /** What all the aliases of one file may add to it. */
  aliasBytes: 4 * MIB,
  /** A manifest with its aliases and defaults written out, which is also what a bundle carries. */
  expandedBytes: 8 * MIB,
  /** Values and punctuation marks. The parser needs over 500 bytes of memory for each, however short. */
  yamlTokens: 1_500_000,
  nameLength: 256,
} as const;
