import { compile } from './compile.js';
import { generate } from './generate.js';
import { install } from './install.js';

/**
 * Takes a fresh clone to a built one. Each step is skipped when its result is current.
 * @returns {Promise<void>}
 */
export async function setUp() {
  await install();
  await generate();
  await compile();
}
