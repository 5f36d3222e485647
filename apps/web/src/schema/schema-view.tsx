import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { Badge } from '../ui/badges.js';
import { CodeBlock } from '../ui/code-block.js';
import { Disclosure } from '../ui/disclosure.js';
import { GrowingList } from '../ui/growing-list.js';
import { counted } from '../ui/words.js';
import { type Member, type Shape, shapeOf } from './shape.js';

/** Deeper and longer lists start closed, so that a page stays small whatever its schemas hold. */
const OPEN_LEVELS = 2;
const OPEN_MEMBERS = 10;

/** A member's position in the schema. */
interface Place {
  root: unknown;
  /** What holds it, outermost first. */
  ancestors: { name: string; sources: object[] }[];
}

/** A JSON Schema as a list of fields, with the JSON itself on demand. `name` is such as "input". */
export function SchemaView({ schema, name }: { schema: unknown; name: string }): VNode {
  const shape = useMemo(() => shapeOf(schema, schema), [schema]);
  const isObject = shape.type === 'object';
  return (
    <div class="stack schema">
      {!isObject && <p class="muted">Of the type {shape.type}.</p>}
      {isObject && shape.members.length === 0 && <p class="muted">No fields are named.</p>}
      <Limits shape={shape} />
      <Members
        shape={shape}
        place={{ root: schema, ancestors: [{ name: `the whole ${name}`, sources: shape.sources }] }}
      />
      <Disclosure summary={<span class="small muted">JSON Schema</span>}>
        {() => <CodeBlock label={`${name} schema`} code={JSON.stringify(schema, null, 2)} />}
      </Disclosure>
    </div>
  );
}

/** Fields that each have a schema of their own, such as an operation's parameters. */
export function FieldList({ fields }: { fields: (Member & { note?: string; description?: string })[] }): VNode {
  return (
    <GrowingList class="schema-fields" items={fields}>
      {(field) => <Field {...field} place={{ root: field.schema, ancestors: [] }} />}
    </GrowingList>
  );
}

function Members({ shape, place }: { shape: Shape; place: Place }): VNode | null {
  if (shape.members.length === 0) return null;
  return (
    <GrowingList class="schema-fields" items={shape.members}>
      {(member) => <Field {...member} place={place} />}
    </GrowingList>
  );
}

function Field(props: Member & { place: Place; note?: string; description?: string }): VNode {
  const { name, isLabel, isRequired, schema, note, place } = props;
  const shape = useMemo(() => shapeOf(schema, place.root), [schema, place.root]);
  const { members, sources } = shape;
  const repeated = place.ancestors.find((outer) => outer.sources.some((source) => sources.includes(source)));
  const inside = { ...place, ancestors: [...place.ancestors, { name, sources }] };
  const description = props.description ?? shape.description;
  const hasChoices = members.every((member) => member.isLabel && member.name.startsWith('choice'));
  return (
    <>
      <p class="row">
        {isLabel ? <em>{name}</em> : <code class="field-name">{name}</code>}
        <span class="muted small">{note ? `${shape.type}, ${note}` : shape.type}</span>
        {isRequired && <Badge tone="accent">required</Badge>}
        {shape.isDeprecated && <Badge tone="warn">deprecated</Badge>}
      </p>
      {description && <p class="as-written">{description}</p>}
      <Limits shape={shape} />
      {members.length > 0 && (
        <Disclosure
          startsOpen={!repeated && place.ancestors.length <= OPEN_LEVELS && members.length <= OPEN_MEMBERS}
          summary={
            <span class="small muted">
              {repeated
                ? `The same fields as ${repeated.name}`
                : counted(members.length, hasChoices ? 'choice' : 'field')}
            </span>
          }
        >
          {() => <Members shape={shape} place={inside} />}
        </Disclosure>
      )}
    </>
  );
}

function Limits({ shape: { values, rules } }: { shape: Shape }): VNode {
  return (
    <>
      {values.length > 0 && (
        <div class="row small">
          <span class="muted">{values.length > 1 ? 'one of' : 'always'}</span>
          <GrowingList class="chips" items={values} first={20}>
            {(value) => <code>{value}</code>}
          </GrowingList>
        </div>
      )}
      {rules.length > 0 && <p class="small muted">{rules.join(' · ')}</p>}
    </>
  );
}
