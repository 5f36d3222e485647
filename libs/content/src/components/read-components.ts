import { type Component, type Components, isObject, quote } from '#manifest';
import { readJson, repeatedKey } from '../data/json.js';
import { mapOf } from '../data/values.js';
import { readYaml } from '../data/yaml.js';
import type { EntryFiles } from '../entry-files.js';
import { readData } from '../read-data.js';
import { type Complain, componentOf, membersOf, wellNamed } from './component.js';
import { elementOf, elementsIn } from './custom-elements.js';

/** Finding each one's place takes a walk through the file. */
const MAX_COMPLAINTS = 100;
const MAX_OUTLINE = 8 * 1024 * 1024;

export function readComponents(entry: EntryFiles): Components | undefined {
  const main = entry.mains[0]!;
  const isJson = !/\.ya?ml$/i.test(main.path) && (/\.json$/i.test(main.path) || /^\s*[{[]/.test(entry.text(main)));
  const data = isJson ? readData(entry, main, readJson, 8) : readData(entry, main, readYaml, 1);
  if (!data) return undefined;

  let complaints = 0;
  const complain: Complain = (path, message, fix) => {
    if (++complaints <= MAX_COMPLAINTS) entry.error(main, data.at(path), { code: 'invalid_components', message, fix });
  };
  const root = mapOf(data.value);
  const repeated = isJson && isObject(root.components) && repeatedKey(entry.text(main), ['components']);
  if (repeated) {
    const message = `Two components are named ${quote(repeated.key)}.`;
    entry.error(main, repeated.at, { code: 'invalid_components', message, fix: 'Remove or rename one of them.' });
  }
  if (root.include !== undefined) {
    const fix = 'Publish the registry.json that "shadcn build" writes.';
    entry.warn(main, data.at(['include']), { code: 'include_ignored', message: 'Included files are not read.', fix });
  }

  const components: Component[] = [];
  let size = 0;
  for (const component of componentsIn(data.value, complain)) {
    // Aliases can make an outline far larger than its file.
    if ((size += JSON.stringify(component).length) > MAX_OUTLINE) {
      complain([], 'These components are past the limit of 8 MiB when written out.', 'Split them between entries.');
      break;
    }
    components.push(component);
  }
  if (components.length === 0 && complaints === 0) {
    const fix = 'List them under "components" or "items", or point at a Custom Elements Manifest with tag names.';
    complain([], 'This file lists no component.', fix);
  }
  return complaints > 0 ? undefined : { type: 'components', components };
}

function* componentsIn(value: unknown, complain: Complain): Generator<Component> {
  const root = mapOf(value);
  const key = ['components', 'items'].find((each) => root[each] !== undefined);
  if (key === undefined && Array.isArray(root.modules)) {
    for (const element of wellNamed(elementsIn(root.modules), 'component', complain)) yield elementOf(element);
    return;
  }
  const [listed, path] = key === undefined ? [Array.isArray(value) ? value : [], []] : [root[key], [key]];
  if (typeof listed !== 'object') {
    return complain(path, `"${key}" must be a list, or a map by name.`, 'Check its indentation and brackets.');
  }
  for (const member of wellNamed(membersOf(listed, path), 'component', complain)) yield componentOf(member, complain);
}
