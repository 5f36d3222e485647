import { readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { TEAM_HOST_PATHS } from '#formats';
import { packagePath } from '../../apps/registry/src/platform/runtime/package-files.js';
import { valuesJsonSchema } from './values-schema.js';

export const chartFile = (name: string): string => packagePath(`charts/frontdesk/${name}`);

/** The chart's JSON files that follow from the source, by name. */
export function generatedFiles(): Record<string, unknown> {
  const read = (name: string): unknown => parse(readFileSync(chartFile(name), 'utf8'));
  const alerts = read('files/alerts.yaml') as { alert: string }[];
  return {
    'files/team-host-paths.json': TEAM_HOST_PATHS,
    'values.schema.json': valuesJsonSchema(
      read('values.yaml') as object,
      alerts.map(({ alert }) => alert),
    ),
  };
}
