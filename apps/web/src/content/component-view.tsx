import type { VNode } from 'preact';
import type { ContentDetail } from '#client';
import { Badge } from '../ui/badges.js';
import { CodeBlock } from '../ui/code-block.js';
import { Facts } from '../ui/facts.js';
import { GrowingList } from '../ui/growing-list.js';
import { Names } from '../ui/names.js';
import { Section } from '../ui/page.js';

export function ComponentView({ component }: { component: NonNullable<ContentDetail['component']> }): VNode {
  const { props = [], variants = {}, usage = [], dependencies = [] } = component;
  return (
    <>
      <Section title="Props">
        {props.length === 0 && <p class="muted">It names none.</p>}
        <GrowingList class="schema-fields" items={props}>
          {(prop) => (
            <>
              <p class="row">
                <code class="field-name">{prop.name}</code>
                <span class="small muted">{prop.type}</span>
                {prop.required && <Badge tone="accent">required</Badge>}
              </p>
              {prop.description && <p class="as-written">{prop.description}</p>}
              {prop.default !== undefined && <p class="small muted">default {prop.default}</p>}
            </>
          )}
        </GrowingList>
      </Section>
      {Object.keys(variants).length > 0 && (
        <Section title="Variants">
          <Facts of={variants} />
        </Section>
      )}
      {usage.length > 0 && (
        <Section title="Usage">
          {usage.map((code, index) => (
            <CodeBlock key={index} label="usage example" code={code} />
          ))}
        </Section>
      )}
      {dependencies.length > 0 && (
        <Section title="Dependencies">
          <Names names={dependencies} />
        </Section>
      )}
    </>
  );
}
