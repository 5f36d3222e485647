import type { Command } from 'commander';
import type { Context } from '../context.js';

export function addDependents(_program: Command, _context: Context): void {}
