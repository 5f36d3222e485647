import { createHook } from 'node:async_hooks';
import { setFlagsFromString } from 'node:v8';

/**
 * Changes those of V8's defaults for which a gain was measured. The flags are set here because a package's bin has no
 * portable way to pass them to Node. The savings are in peak resident memory.
 */
export function tuneEngine(): void {
  // By default the heap may grow fourfold between collections.
  // Serving searches over 59,000 tools, this saves 61 MB on Node 20 and 38 MB on Node 24.
  setFlagsFromString('--heap-growing-percent=25');
  // Together these leave Prisma's query compiler unoptimised, which costs no time since its plans are cached.
  // Over 100 publishes they save 54 MB on Node 20 and 32 MB on Node 24. Either one alone saves next to nothing.
  setFlagsFromString('--no-wasm-dynamic-tiering');
  setFlagsFromString('--no-wasm-tier-up');
  keepOneTick();
}

const keptTicks: object[] = [];

/**
 * Keeps one of `process.nextTick`'s queue entries alive. If garbage collections in an idle process find none, V8 drops
 * their hidden class and stops optimising their creation. Each request makes several ticks, and after such collections
 * one takes 66 ns with this and 372 ns without on Node 20, and 87 ns against 500 ns on Node 24.
 */
function keepOneTick(): void {
  const hook = createHook({ init: (_id, _type, _trigger, tick) => (keptTicks[0] = tick) }).enable();
  process.nextTick(() => {});
  hook.disable();
}
