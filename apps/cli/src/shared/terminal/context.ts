import type { Io } from '../io.js';
import type { Output } from './output.js';

export interface GlobalOptions {
  json?: boolean;
  url?: string;
  token?: string;
  /** In seconds. */
  timeout: number;
}

/** What one run hands to its command. */
export interface Context {
  io: Io;
  output: Output;
  globals(): GlobalOptions;
}
