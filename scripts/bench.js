import { runScript, runTool } from './steps/processes.js';
import { setUp } from './steps/set-up.js';

await runScript(async () => {
  await setUp();
  await runTool('tsx', ['test/bench/run.ts', ...process.argv.slice(2)]);
});
