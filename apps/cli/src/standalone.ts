#!/usr/bin/env node
// The entry point of the single file that the registry serves to CI jobs.
import { CLIENT_COMMANDS } from './client-commands.js';
import { runAsProcess } from './process.js';

await runAsProcess(CLIENT_COMMANDS);
