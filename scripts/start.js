import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { BIN_IN_DIST, DIST } from './steps/compile.js';
import { runScript } from './steps/processes.js';
import { setUp } from './steps/set-up.js';

await runScript(async () => {
  await setUp();
  // The CLI runs in this very process, so signals reach it directly and there is no child to leave behind.
  const bin = join(DIST, BIN_IN_DIST);
  process.argv.splice(1, 1, bin, 'demo');
  await import(pathToFileURL(bin).href);
});
