import type { Component } from '#manifest';
import { type Fields, lineOf, listOf, mapOf, withoutEmpty, textOf } from '../data/values.js';
import { codeExamples } from '../prose/index.js';
import { isSet, type Named, type Prop, propOf } from './component.js';

/** The declarations of a Custom Elements Manifest that have a tag, their own or one that an export defines. */
export function elementsIn(modules: unknown[]): Named[] {
  const tags = new Map<string, unknown>();
  for (const module of modules.map(mapOf)) {
    for (const { kind, name, declaration } of listOf(module.exports).map(mapOf)) {
      const target = mapOf(declaration);
      if (kind === 'custom-element-definition') tags.set(classKey(target.module ?? module.path, target.name), name);
    }
  }
  return modules.map(mapOf).flatMap((module, index) =>
    listOf(module.declarations)
      .map(mapOf)
      .flatMap((value, position) => {
        const name = value.tagName ?? tags.get(classKey(module.path, value.name));
        return name === undefined ? [] : { name, value, path: ['modules', index, 'declarations', position] };
      }),
  );
}

export function elementOf({ name, value }: Named & { name: string }): Component {
  const element = mapOf(value);
  const props = propsOf(element);
  const variants = props.map((prop) => [prop.name, literalsOf(prop.type ?? '')] as const);
  return {
    name,
    ...withoutEmpty({
      description: textOf(element.summary) ?? textOf(element.description),
      deprecated: isSet(element.deprecated),
      props,
      variants: Object.fromEntries(variants.filter(([, choices]) => choices.length > 1)),
      usage: codeExamples(textOf(element.description, Infinity) ?? '').map(({ code }) => code),
    }),
  };
}

/** Tools differ on a path's leading slash, and on whether it names the source or the built file. */
function classKey(module: unknown, name: unknown): string {
  return `${textOf(module)?.replaceAll(/^\.?\/|\.[cm]?[jt]sx?$/g, '')} ${textOf(name)}`;
}

/** Its attributes, and the public fields that have none. */
function propsOf({ attributes, members }: Fields): Prop[] {
  const own = listOf(attributes).map(mapOf);
  const covered = new Set(own.map(({ fieldName }) => fieldName));
  const fields = listOf(members)
    .map(mapOf)
    .filter((member) => member.kind === 'field' && (member.privacy ?? 'public') === 'public' && !member.static)
    .filter(({ name }) => !covered.has(name));
  const props = new Map<string, Prop>();
  for (const each of [...own, ...fields]) {
    const name = lineOf(each.name);
    if (name !== undefined && !name.startsWith('#') && !props.has(name)) props.set(name, propOf(name, each));
  }
  return [...props.values()];
}

/** The strings of a union such as `'sm' | 'lg' | undefined`, unless it takes more than those. */
function literalsOf(type: string): string[] {
  const options = type.split('|').map((option) => option.trim());
  const given = options.filter((option) => !/^(?:undefined|null|''|""|)$/.test(option));
  return given.every((option) => /^(['"]).+\1$/.test(option)) ? given.map((option) => option.slice(1, -1)) : [];
}
