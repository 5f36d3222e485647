#!/usr/bin/env node
import { CLIENT_COMMANDS } from './client-commands.js';
import { runAsProcess } from './process.js';
import { SERVER_COMMANDS } from './server-commands.js';

await runAsProcess([...CLIENT_COMMANDS, ...SERVER_COMMANDS]);
