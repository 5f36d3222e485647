import { type Component, isObject, quote } from '#manifest';
import type { Path } from '../data/data.js';
import { type Fields, lineOf, linesOf, listOf, mapOf, MAX_NAME, withoutEmpty, tagsOf, textOf } from '../data/values.js';
import { isShareable } from '../packages/ranges.js';
import { codeExamples } from '../prose/index.js';

const MAX_USAGE = 16 * 1024;

export type ReportError = (path: Path, message: string, fix: string) => void;
export type Prop = NonNullable<Component['props']>[number];

/** A member of a list or of a map by name. */
export interface Named {
  name: unknown;
  value: unknown;
  path: Path;
}

export function membersOf(value: unknown, path: Path): Named[] {
  if (isObject(value)) return Object.entries(value).map(([name, own]) => ({ name, value: own, path: [...path, name] }));
  return listOf(value).map((own, index) => {
    return isObject(own)
      ? { name: own.name, value: own, path: [...path, index] }
      : { name: own, value: {}, path: [...path, index] };
  });
}

/** The members with a valid and unique name. The others are reported. */
export function withValidNames(members: Named[], noun: string, reportError: ReportError): (Named & { name: string })[] {
  const seen = new Set<string>();
  return members.flatMap((member) => {
    const name = lineOf(member.name, MAX_NAME + 1);
    if (name === undefined || name.length > MAX_NAME) {
      reportError(member.path, `This ${noun} has no name of 1 to ${MAX_NAME} characters.`, 'Give it one.');
    } else if (seen.has(name)) {
      reportError(member.path, `Two ${noun}s are named ${quote(name)}.`, 'Remove or rename one of them.');
    } else {
      seen.add(name);
      return { ...member, name };
    }
    return [];
  });
}

/** An item of a shadcn registry or of a plain list. */
export function componentOf({ name, value, path }: Named & { name: string }, reportError: ReportError): Component {
  if (Array.isArray(value)) reportError(path, 'This component is a list.', 'Write it as a map.');
  const own = isObject(value) ? value : { description: value };
  const find = (key: string): [value: unknown, path: Path] => {
    const holder = own[key] === undefined ? ['meta', 'docs'].find((each) => key in mapOf(own[each])) : undefined;
    return holder ? [mapOf(own[holder])[key], [...path, holder, key]] : [own[key], [...path, key]];
  };
  const collection = (key: string): Named[] => {
    const [found, at] = find(key);
    if (found === undefined || typeof found === 'object') return membersOf(found, at);
    reportError(at, `"${key}" must be a list, or a map by name.`, 'Check its indentation and brackets.');
    return [];
  };

  const props = withValidNames(collection('props'), 'prop', reportError);
  const samples = [...listOf(find('usage')[0]), ...listOf(find('examples')[0])];
  const docs = textOf(own.docs, MAX_USAGE) ?? '';
  const fenced = codeExamples(docs).map(({ code }) => code);
  const usage = [...samples.map((sample) => mapOf(sample).code ?? sample), ...(fenced.length > 0 ? fenced : [docs])];
  const dependencies = linesOf([...listOf(own.dependencies), ...listOf(own.registryDependencies)]);
  return {
    name,
    ...withoutEmpty({
      description: textOf(own.description) ?? textOf(own.title),
      tags: tagsOf(find('tags')[0], own.categories),
      deprecated: isSet(find('deprecated')[0]),
      props: props.map((prop) => propOf(prop.name, isObject(prop.value) ? prop.value : { type: prop.value })),
      variants: variantsOf(collection('variants'), reportError),
      usage: usage.flatMap((sample) => textOf(sample, MAX_USAGE) ?? []),
      dependencies: dependencies.filter(isShareable),
    }),
  };
}

export function propOf(name: string, fields: Fields): Prop {
  const { type, description, required } = fields;
  const given = fields.default ?? fields.defaultValue;
  const fallback = mapOf(given).value ?? given;
  return {
    name,
    ...withoutEmpty({
      type: lineOf(
        Array.isArray(type) ? linesOf(type).join(' | ') : (mapOf(type).text ?? mapOf(type).name ?? type),
        1024,
      ),
      description: textOf(description),
      required: required === true || undefined,
      default: textOf(
        fallback === '' || (fallback && typeof fallback === 'object') ? JSON.stringify(fallback) : fallback,
      ),
    }),
  };
}

/** `deprecated` may give a reason in place of `true`. */
export function isSet(flag: unknown): true | undefined {
  return flag ? true : undefined;
}

function variantsOf(members: Named[], reportError: ReportError): Record<string, string[]> {
  // A bare list of words is the choices of the one variant that most components have.
  const isBare = members.every(
    ({ value, path }) => typeof path.at(-1) === 'number' && choicesOf(value, true).length === 0,
  );
  if (isBare) return withoutEmpty({ variant: linesOf(members.map(({ name }) => name)) }) as Record<string, string[]>;
  const variants = withValidNames(members, 'variant', reportError).map(({ name, value, path }) => {
    return [name, choicesOf(value, typeof path.at(-1) === 'number')] as const;
  });
  return Object.fromEntries(variants.filter(([, choices]) => choices.length > 0));
}

/** A list, a map's `values` or `options`, or the keys of a map as class-variance-authority has it. */
function choicesOf(value: unknown, isListed: boolean): string[] {
  if (!isObject(value)) return linesOf(listOf(value));
  return linesOf(listOf(value.values ?? value.options ?? (isListed ? [] : Object.keys(value))));
}
