import { setFlagsFromString } from 'node:v8';

/** V8's defaults suit a machine to oneself. Set here, since a package's bin cannot pass flags to Node everywhere. */
export function tuneEngine(): void {
  // Left alone, the heap grows to four times what is in use before it is collected.
  setFlagsFromString('--heap-growing-percent=25');
  // Optimising Prisma's query compiler takes 80 MB and gains nothing, since its plans are cached.
  setFlagsFromString('--no-wasm-dynamic-tiering');
  setFlagsFromString('--no-wasm-tier-up');
}
