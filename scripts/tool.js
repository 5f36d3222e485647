// Runs a development tool, such as the linter, after the set-up that it needs on a fresh clone.
import { generate } from './steps/generate.js';
import { install } from './steps/install.js';
import { runScript, runTool } from './steps/processes.js';

const [name, ...args] = process.argv.slice(2);
if (!name) throw new Error('Usage: node scripts/tool.js TOOL [ARGUMENT...]');

await runScript(async () => {
  await install();
  await generate();
  await runTool(name, args);
});
