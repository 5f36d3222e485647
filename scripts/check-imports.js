// Checks the imports under the current folder against `.dependency-cruiser.js`, and for rings between folders.
import { folderRings } from './steps/folder-rings.js';
import { generate } from './steps/generate.js';
import { install } from './steps/install.js';
import { runScript } from './steps/processes.js';

await runScript(async () => {
  await install();
  await generate();
  // Imported late, because a fresh clone does not have it before the install.
  const { cruise } = await import('dependency-cruiser');
  const { default: extractOptions } = await import('dependency-cruiser/config-utl/extract-depcruise-options');
  const options = await extractOptions('./.dependency-cruiser.js');
  const { output } = await cruise(['apps', 'libs'], { ...options, preserveSymlinks: true });
  if (typeof output === 'string') throw new Error(output);

  const imports = output.modules
    .filter(({ source }) => /^(apps|libs)\//.test(source) && !source.endsWith('.test.ts'))
    .flatMap(({ source, dependencies }) => dependencies.map(({ resolved }) => ({ from: source, to: resolved })));
  const findings = [
    ...output.summary.violations.map(({ rule, from, to }) => `${rule.name} ${from} → ${to}`),
    ...folderRings(imports).map(({ from, to }) => `no-folder-rings ${from} → ${to}`),
  ];
  console.log(findings.join('\n') || `The ${imports.length} imports keep to the layout.`);
  process.exitCode = findings.length > 0 ? 1 : 0;
});
