#!/usr/bin/env node
import { CLIENT_COMMANDS } from './app/client-commands.js';
import { runAsProcess } from './app/process.js';
import { SERVER_COMMANDS } from './app/server-commands.js';

await runAsProcess([...CLIENT_COMMANDS, ...SERVER_COMMANDS]);
