import { runScript, runTool } from './steps/processes.js';
import { setUp } from './steps/set-up.js';

const args = process.argv.slice(2);
const projects = args.some((arg) => arg.startsWith('--project')) ? [] : ['--project=unit*', '--project=service'];

await runScript(async () => {
  await setUp();
  await runTool('vitest', ['run', ...projects, ...args], {
    env: { ...process.env, NODE_ENV: 'test', DIST_IS_CURRENT: '1' },
  });
});
