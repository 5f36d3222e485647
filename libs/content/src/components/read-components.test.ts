import { describe, expect, it } from 'vitest';
import { hosted } from '../../../../test/support/hosted.js';

function read(body: unknown, path = 'registry.json') {
  const files = { [path]: typeof body === 'string' ? body : JSON.stringify(body) };
  const { manifest, faults } = hosted('components: [{ name: ui, path: ./ui }]', { 'component:ui': files });
  return { components: manifest.entries[0].content?.components, faults };
}

describe('readComponents', () => {
  it('reads a shadcn registry', () => {
    const button = {
      name: 'button',
      title: 'Button',
      categories: ['form'],
      dependencies: ['@radix-ui/react-slot@^1.1', 'x@file:../x'],
      registryDependencies: ['icon', 'https://u:p@r.test/a.json'],
      docs: 'Use it:\n```tsx\n<Button />\n```',
      meta: { props: { busy: { type: 'boolean', default: false } }, variants: { size: { sm: 'h-8', lg: 'h-10' } } },
    };
    expect(read({ items: [button, { name: 'card', docs: { variants: ['flat'] } }] }).components).toStrictEqual([
      {
        name: 'button',
        description: 'Button',
        tags: ['form'],
        props: [{ name: 'busy', type: 'boolean', default: 'false' }],
        variants: { size: ['sm', 'lg'] },
        usage: ['<Button />'],
        dependencies: ['@radix-ui/react-slot@^1.1', 'icon'],
      },
      { name: 'card', variants: { variant: ['flat'] } },
    ]);
  });

  it('reads a YAML map', () => {
    const yaml = `components:
  Grid:
    deprecated: Use Stack
    props: [{ name: gap, required: true, type: [number, string] }, id]
    variants: [{ name: gap, values: [0.50, 1] }]
    usage: <Grid />
  Stack: A column`;
    expect(read(yaml, 'ui.yaml').components).toStrictEqual([
      {
        name: 'Grid',
        deprecated: true,
        props: [{ name: 'gap', type: 'number | string', required: true }, { name: 'id' }],
        variants: { gap: ['0.50', '1'] },
        usage: ['<Grid />'],
      },
      { name: 'Stack', description: 'A column' },
    ]);
  });

  it('reads a Custom Elements Manifest', () => {
    const chip = {
      name: 'Chip',
      summary: 'A label',
      attributes: [{ name: 'chip-size', fieldName: 'size', type: { text: "'sm' | 'lg'" } }],
      members: [
        { kind: 'field', name: 'size' },
        { kind: 'field', name: 'data' },
        { kind: 'field', name: 'own', privacy: 'private' },
        { kind: 'method', name: 'focus' },
      ],
    };
    const define = {
      kind: 'custom-element-definition',
      name: 'x-chip',
      declaration: { name: 'Chip', module: '/a.js' },
    };
    const modules = [
      { path: 'a.ts', declarations: [chip, { name: 'Base' }, { tagName: 'x-box' }] },
      { path: 'b.ts', exports: [define] },
    ];
    expect(read({ modules }).components).toStrictEqual([
      {
        name: 'x-chip',
        description: 'A label',
        props: [{ name: 'chip-size', type: "'sm' | 'lg'" }, { name: 'data' }],
        variants: { 'chip-size': ['sm', 'lg'] },
      },
      { name: 'x-box' },
    ]);
  });

  it.each([
    ['a.json', '{"items": [\n {"name": "a"},\n {"name": "a"}]}', 3, 2, 'Two components'],
    ['a.json', '{"components": {"a": {},\n "a": {}}}', 2, 2, 'Two components'],
    ['a.json', '{"items": [\n {}]}', 2, 2, 'no name'],
    ['a.json', '{"items": [\n {},]}', 2, 5, 'not valid JSON'],
    ['a.json', '', 1, 1, 'not valid JSON: it is empty'],
    ['a.json', '```json\n{}\n```', 1, 1, 'code fence'],
    ['a.json', '['.repeat(10_000), 1, 65, '64 levels'],
    ['a.json', '{"name": "ui"}', 1, 1, 'no component'],
    ['a.yml', 'components:\n  a:\n    props: size', 3, 12, '"props" must be'],
    ['a.yml', 'components:\n  a:\n    props: { b: { default: &x [*x] } }', 3, 32, 'not valid YAML'],
  ])('reports fault %#', (path, text, line, column, cause) => {
    const fault = { severity: 'error', line, column, message: expect.stringContaining(cause) };
    expect(read(text, path).faults).toMatchObject([fault]);
  });
});
