const MIB = 1024 * 1024;

export const LIMITS = {
  manifestBytes: 4 * MIB,
  bundleBytes: 32 * MIB,
  entries: 10_000,
  nesting: 64,
} as const;
