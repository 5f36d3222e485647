import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { chartFile, generatedFiles } from '../../../scripts/chart/generated-files.js';

const read = (name: string) => parse(readFileSync(chartFile(name), 'utf8'));

test.each(Object.entries(generatedFiles()))("the chart's %s is what the source gives", (name, content) => {
  expect(read(name), 'Run `npm run chart`').toEqual(JSON.parse(JSON.stringify(content)));
});

test("the chart installs this package's version", () => {
  const { version } = read('../../package.json');
  expect(read('Chart.yaml')).toMatchObject({ version, appVersion: version });
});
