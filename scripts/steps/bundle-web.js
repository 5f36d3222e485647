import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { licences } from './bundle.js';
import { ROOT } from './processes.js';

const ENTRIES = {
  'main.js': 'apps/web/src/main.tsx',
  'style.css': 'apps/web/src/styles/index.css',
  'icon.svg': 'apps/web/public/icon.svg',
};

/**
 * Writes the web catalog: `index.html`, and under `assets` the files that it names, each with a hash in its name.
 * @param {string} folder
 * @returns {Promise<void>}
 */
export async function bundleWeb(folder) {
  // Imported late, because a fresh clone does not have it before the install.
  const { build } = await import('esbuild');
  const assets = join(folder, 'assets');
  mkdirSync(assets, { recursive: true });
  const { metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints: Object.entries(ENTRIES).map(([name, source]) => ({ in: source, out: name.replace(/\.\w+$/, '') })),
    outdir: assets,
    entryNames: '[name]-[hash]',
    loader: { '.svg': 'copy' },
    bundle: true,
    splitting: true,
    minify: true,
    format: 'esm',
    target: ['chrome126', 'firefox126', 'safari18'],
    conditions: ['frontdesk-source'],
    metafile: true,
  });

  const outputs = Object.entries(metafile.outputs);
  let page = readFileSync(join(ROOT, 'apps/web/public/index.html'), 'utf8');
  for (const [name, source] of Object.entries(ENTRIES)) {
    const [path] = outputs.find(([, { entryPoint, inputs }]) => entryPoint === source || source in inputs) ?? [];
    if (!path) throw new Error(`The web catalog's build wrote nothing for ${source}.`);
    page = page.replace(`assets/${name}`, `assets/${basename(path)}`);
  }
  writeFileSync(join(folder, 'index.html'), page);
  writeFileSync(join(assets, 'licences.txt'), licences(Object.keys(metafile.inputs)).join('\n'));
}
