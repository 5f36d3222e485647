import type { View } from '#manifest';
import type { Format } from '../format.js';
import { toJson } from '../text.js';

export const methodology = {
  path: '/.well-known/methodology.json',
  mediaType: 'application/json; charset=utf-8',
  render: (view: View): string | undefined => view.methodology && toJson({ name: view.org_id, ...view.methodology }),
} satisfies Format;
