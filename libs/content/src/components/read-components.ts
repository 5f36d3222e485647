import { type Component, type Components, isObject, quote } from '#manifest';
import { readJson, repeatedKey } from '../data/json.js';
import { mapOf } from '../data/values.js';
import { readYaml } from '../data/yaml.js';
import type { EntryFiles } from '../entry-files.js';
import { readData } from '../read-data.js';
import { type ReportError, componentOf, membersOf, withValidNames } from './component.js';
import { elementOf, elementsIn } from './custom-elements.js';

/** Capped, since finding each error's position takes a walk through the file. */
const MAX_ERRORS = 100;
const MAX_OUTLINE = 8 * 1024 * 1024;

export function readComponents(entry: EntryFiles): Components | undefined {
  const main = entry.mains[0]!;
  const isJson = !/\.ya?ml$/i.test(main.path) && (/\.json$/i.test(main.path) || /^\s*[{[]/.test(entry.text(main)));
  const data = isJson ? readData(entry, main, readJson, 8) : readData(entry, main, readYaml, 1);
  if (!data) return undefined;

  let errors = 0;
  const reportError: ReportError = (path, message, fix) => {
    if (++errors <= MAX_ERRORS) entry.error(main, data.at(path), { code: 'invalid_components', message, fix });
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
  for (const component of componentsIn(data.value, reportError)) {
    // Aliases can make an outline far larger than its file.
    if ((size += JSON.stringify(component).length) > MAX_OUTLINE) {
      reportError([], 'These components are past the limit of 8 MiB when written out.', 'Split them between entries.');
      break;
    }
    components.push(component);
  }
  if (components.length === 0 && errors === 0) {
    const fix = 'List them under "components" or "items", or point at a Custom Elements Manifest with tag names.';
    reportError([], 'This file lists no component.', fix);
  }
  return errors > 0 ? undefined : { type: 'components', components };
}

function* componentsIn(value: unknown, reportError: ReportError): Generator<Component> {
  const root = mapOf(value);
  const key = ['components', 'items'].find((each) => root[each] !== undefined);
  if (key === undefined && Array.isArray(root.modules)) {
    for (const element of withValidNames(elementsIn(root.modules), 'component', reportError)) yield elementOf(element);
    return;
  }
  const [listed, path] = key === undefined ? [Array.isArray(value) ? value : [], []] : [root[key], [key]];
  if (typeof listed !== 'object') {
    return reportError(path, `"${key}" must be a list, or a map by name.`, 'Check its indentation and brackets.');
  }
  for (const member of withValidNames(membersOf(listed, path), 'component', reportError))
    yield componentOf(member, reportError);
}
