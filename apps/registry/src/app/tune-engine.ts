import { createHook } from 'node:async_hooks';
import { setFlagsFromString } from 'node:v8';

/** V8's defaults suit a machine to oneself. Set here, since a package's bin cannot pass flags to Node everywhere. */
export function tuneEngine(): void {
  // Left alone, the heap grows to four times what is in use before it is collected.
  setFlagsFromString('--heap-growing-percent=25');
  // Optimising Prisma's query compiler takes 80 MB and gains nothing, since its plans are cached.
  setFlagsFromString('--no-wasm-dynamic-tiering');
  setFlagsFromString('--no-wasm-tier-up');
  keepOneTick();
}

const keptTicks: object[] = [];

/**
 * If an idle spell's garbage collection finds no `nextTick` entry alive, V8 forgets their shape and makes all later
 * ones the slow way. Each request makes several, so reads would lose a fifth of their speed until a restart.
 */
function keepOneTick(): void {
  const hook = createHook({ init: (_id, _type, _trigger, tick) => (keptTicks[0] = tick) }).enable();
  process.nextTick(() => {});
  hook.disable();
}
