import { expect, it } from 'vitest';
import { configWarnings } from '../../../apps/registry/src/platform/settings/config-file.js';
import { readSettings } from '../../../apps/registry/src/platform/settings/settings.js';
import { configured } from '../../support/config.js';

it.each([
  ['domains:\n  - org_id: Billing Team\n', ':2:13: domains.0.org_id: must have'],
  ['domains:\n  - org_id: a\n    hosts: [https://a.internal]\n', ':3:13: domains.0.hosts.0: must be a host name'],
  ['domains:\n  - org_id: a\n  - org_id: a\n', ':3:13: domains.1.org_id: is also in domains.0'],
  [
    'domains:\n  - { org_id: a, hosts: [x.io] }\n  - { org_id: b, hosts: [X.io] }\n',
    ':3:26: domains.1.hosts.0: is also',
  ],
  ['domains:\n  - { org_id: a, namespaces: [n] }\n  - { org_id: b, namespaces: [n] }\n', 'namespaces.0: is also'],
  ['domains:\n  - { org_id: a, namespaces: [../secrets] }\n', ':2:31: domains.0.namespaces.0: must be the name'],
  [
    'domains:\n  - org_id: a\n    trusted_publishers:\n      - provider: github\n',
    ':4:9: domains.0.trusted_publishers.0.ref',
  ],
  ['configmaps:\n  label_selector: ""\n', ':2:19: configmaps.label_selector: must be a label selector'],
])('places the fault in %j', (text, fault) => {
  expect(() => readSettings(configured(text))).toThrow(fault);
});

it.each([
  ['domains:\n  - { org_id: a, namespaces: [a] }\nconfigmaps:\n', 'namespaces have no effect without `configmaps: {}`'],
  ['domains:\n  - org_id: a\n    namespaces:\nconfigmaps: {}\n', 'nothing is watched'],
])('warns that %j watches nothing', (text, warning) => {
  expect(configWarnings(readSettings(configured(text)).config)).toEqual([expect.stringContaining(warning)]);
});
