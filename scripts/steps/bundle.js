import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './processes.js';

const NAME = 'frontdesk.mjs';
const THREADS = [
  'apps/registry/src/publishing/revisions/compile.worker',
  'apps/registry/src/probes/runner/probe.worker',
];
// The CommonJS packages inside call `require` for Node's own modules.
const BANNER = `import { createRequire as createBundleRequire } from 'node:module';
const require = createBundleRequire(import.meta.url);`;

/**
 * Writes the client commands as one file that needs only Node, and its checksum as `sha256sum` prints it.
 * @param {string} folder
 * @returns {Promise<void>}
 */
export async function bundleClient(folder) {
  const { text, inputs } = await bundle('apps/cli/src/standalone.ts', [
    { name: 'inline-version', setup: inlineVersion },
  ]);
  const stray = inputs.find((input) => input.startsWith('apps/registry/'));
  if (stray) throw new Error(`A client command imports the service: ${stray}`);

  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, NAME), text, { mode: 0o755 });
  writeFileSync(join(folder, `${NAME}.sha256`), `${createHash('sha256').update(text).digest('hex')}  ${NAME}\n`);
}

/**
 * Replaces each thread's compiled entry with one file that holds its imports too. A thread starts on demand and shares
 * no modules, so a publish after an idle spell would otherwise wait for Node to load three hundred files.
 * @param {string} dist
 * @returns {Promise<void>}
 */
export async function bundleThreads(dist) {
  for (const thread of THREADS) writeFileSync(join(dist, `${thread}.js`), (await bundle(`${thread}.ts`)).text);
}

/**
 * It is not minified, so that whoever pins it or gets a stack trace from it can read it.
 * @param {string} entry
 * @param {import('esbuild').Plugin[]} [plugins]
 * @returns {Promise<{ text: string, inputs: string[] }>}
 */
async function bundle(entry, plugins = []) {
  // Imported late, because a fresh clone does not have it before the install.
  const { build } = await import('esbuild');
  const { outputFiles, metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints: [entry],
    bundle: true,
    platform: 'node',
    target: 'node20',
    format: 'esm',
    conditions: ['frontdesk-source'],
    // Its default build loads its own files in a way that no bundler can follow.
    alias: { 'jsonc-parser': 'jsonc-parser/lib/esm/main.js' },
    banner: { js: BANNER },
    plugins,
    metafile: true,
    write: false,
  });
  const inputs = Object.keys(metafile.inputs);
  return { text: [...outputFiles.map((file) => file.text), ...licences(inputs)].join('\n'), inputs };
}

/**
 * The single file has no package.json beside it.
 * @param {import('esbuild').PluginBuild} build
 * @returns {void}
 */
function inlineVersion(build) {
  const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  build.onLoad({ filter: /cli[\\/]src[\\/]shared[\\/]package-files\.ts$/ }, () => ({
    contents: `export const packageVersion = () => ${JSON.stringify(version)};`,
  }));
}

/**
 * @param {string[]} inputs
 * @returns {string[]} a comment for each package among them, whose licence asks to travel with its code
 */
export function licences(inputs) {
  const packages = new Set(inputs.flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []));
  return [...packages].toSorted().flatMap((folder) =>
    readdirSync(join(ROOT, folder))
      .filter((file) => /^licen[cs]e/i.test(file))
      .map((file) => `/* ${folder}\n\n${readFileSync(join(ROOT, folder, file), 'utf8').replaceAll('*/', '* /')}*/\n`),
  );
}
