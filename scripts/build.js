import { runScript } from './steps/processes.js';
import { setUp } from './steps/set-up.js';

await runScript(setUp);
