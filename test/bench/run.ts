import { cpus } from 'node:os';
import { bearer } from './bearer.js';
import { contextForge } from './contextforge.js';
import { detection } from './detection.js';
import { docs } from './docs.js';
import { fanOut } from './fan-out.js';
import { growth } from './growth.js';
import { openLab } from './lab.js';
import { meaning } from './meaning.js';
import { probing } from './probing.js';
import { publishes } from './publishes.js';
import { reads } from './reads.js';
import { replicas } from './replicas.js';
import { type Figure, isMet, progress, toTable } from './report.js';
import { scale } from './scale.js';
import { engines, search, searchMemory } from './search.js';
import { web } from './web.js';

const SUITES = {
  reads,
  bearer,
  growth,
  publishes,
  docs,
  detection,
  probing,
  search,
  searchMemory,
  meaning,
  engines,
  fanOut,
  contextForge,
  scale,
  replicas,
  web,
};

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SUITES);
const unknown = chosen.find((name) => !Object.hasOwn(SUITES, name));
if (unknown) throw new Error(`No benchmark is named ${unknown}. Choose from: ${Object.keys(SUITES).join(', ')}.`);

const lab = await openLab();
const figures: Figure[] = [];
try {
  for (const name of chosen) {
    progress(`Measuring ${name}`);
    const measured = await SUITES[name](lab);
    // Now too, so that a later suite's failure loses nothing.
    for (const { measure, value, detail } of measured) progress(`  ${measure}: ${value.toFixed(2)} (${detail})`);
    figures.push(...measured);
    await lab.stopServers();
  }
} finally {
  await lab.close();
}
console.log(`Node ${process.version} on ${cpus().length} cores of ${cpus()[0].model}\n\n${toTable(figures)}`);
process.exitCode = figures.every(isMet) ? 0 : 1;
