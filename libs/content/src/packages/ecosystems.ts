import { type Fields, listOf, mapOf, textOf } from '../data/values.js';
import { dependenciesIn, type Dependency, dependency, type Metadata } from './metadata.js';

/** PEP 508: a name, extras, and what comes before any marker. */
const REQUIREMENT = /^([a-z0-9][\w.-]*) ?(?:\[[^\]]*\])?([^;]*)/i;

export function ofNpm(root: Fields): Metadata {
  const optional = mapOf(root.optionalDependencies);
  const license = root.license ?? listOf(root.licenses)[0];
  return {
    ...root,
    license: mapOf(license).type ?? license,
    dependencies: [
      ...dependenciesIn(root.dependencies, 'runtime').filter(({ name }) => !Object.hasOwn(optional, name)),
      ...dependenciesIn(root.peerDependencies, 'peer'),
      ...dependenciesIn(optional, 'optional'),
      ...dependenciesIn(root.devDependencies, 'dev'),
    ],
  };
}

export function ofPython(root: Fields): Metadata {
  const project = mapOf(root.project);
  const poetry = mapOf(mapOf(root.tool).poetry);
  const groups = Object.values(mapOf(poetry.group)).map((group) => mapOf(group).dependencies);
  return {
    ...poetry,
    ...project,
    license: mapOf(project.license).text ?? project.license ?? poetry.license,
    dependencies: [
      ...requirementsIn([project.dependencies], 'runtime'),
      ...dependenciesIn(poetry.dependencies, 'runtime').filter(({ name }) => name !== 'python'),
      ...requirementsIn(Object.values(mapOf(project['optional-dependencies'])), 'optional'),
      ...requirementsIn(Object.values(mapOf(root['dependency-groups'])), 'dev'),
      ...[poetry['dev-dependencies'], ...groups].flatMap((table) => dependenciesIn(table, 'dev')),
    ],
  };
}

export function ofCargo(root: Fields): Metadata {
  const workspace = mapOf(root.workspace);
  const holders = [root, ...Object.values(mapOf(root.target)).map(mapOf)];
  const all = (key: string, scope: Dependency['scope']): Dependency[] =>
    holders.flatMap((holder) => dependenciesIn(inherited(holder[key], workspace.dependencies), scope));
  return {
    ...inherited(root.package, workspace.package),
    dependencies: [
      ...all('dependencies', 'runtime'),
      ...all('dev-dependencies', 'dev'),
      ...all('build-dependencies', 'dev'),
    ],
  };
}

/** A go.mod as the fields that `ofGo` takes. */
export function parseGoMod(text: string): Fields {
  const require: string[][] = [];
  let module: string | undefined;
  let block: string | undefined;
  for (const line of text.split(/[\r\n]+/)) {
    const [code = '', comment = ''] = line.split('//');
    const words: string[] = code.match(/[()]|[^\s()"`]+/g) ?? [];
    const [verb, ...rest] = block === undefined ? words : [block, ...words];
    if (words.at(-1) === '(' || words.at(-1) === ')') block = words.at(-1) === '(' ? verb : undefined;
    else if (verb === 'module') module ??= rest[0];
    else if (verb === 'require' && !/^\s*indirect\b/.test(comment)) require.push(rest);
  }
  return { module, require };
}

export function ofGo({ module, require }: Fields): Metadata {
  const dependencies = (require as string[][]).flatMap(([name, version]) => dependency(name, version, 'runtime'));
  return { name: module, dependencies };
}

function requirementsIn(lists: unknown[], scope: Dependency['scope']): Dependency[] {
  return lists.flatMap(listOf).flatMap((requirement) => {
    const [, name, rest = ''] = REQUIREMENT.exec(textOf(requirement) ?? '') ?? [];
    // Anything else after the name makes it part of a bare URL or path.
    return /^\s*(?:[(<>=!~@]|$)/.test(rest) ? dependency(name, rest.replaceAll(/[()]/g, ''), scope) : [];
  });
}

/** `workspace = true` can be followed only where the same file is the workspace's root. */
function inherited(table: unknown, shared: unknown): Fields {
  const fields = Object.entries(mapOf(table)).map(([key, value]) => {
    const { workspace, optional } = mapOf(value);
    if (workspace !== true) return [key, value];
    const from = mapOf(shared)[key];
    return [key, optional ? { version: from, ...mapOf(from), optional } : from];
  });
  return Object.fromEntries(fields);
}
