import { runScript, runTool } from './steps/processes.js';
import { setUp } from './steps/set-up.js';

await runScript(async () => {
  await setUp();
  await runTool('tsx', ['--conditions=frontdesk-source', 'scripts/docs/write.ts']);
  await runTool('oxfmt', ['docs/reference']);
});
