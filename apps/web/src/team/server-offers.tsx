import type { VNode } from 'preact';
import { Link } from 'wouter-preact';
import { idOf, type Server, type Tool } from '../ids.js';
import { capabilityPath } from '../paths.js';
import { SchemaView } from '../schema/schema-view.js';
import { Badge } from '../ui/badges.js';
import { Disclosure } from '../ui/disclosure.js';
import { EntryBadges } from '../ui/entry-badges.js';
import { GrowingList } from '../ui/growing-list.js';
import { counted } from '../ui/words.js';

/** A server's tools, each opening to its input, then its resources and prompts. `first` tools are shown at first. */
export function ServerOffers({ orgId, server, first }: { orgId: string; server: Server; first: number }): VNode {
  const { tools, resources = [], prompts = [] } = server;
  const pathOf = (kind: string, key: string): string => capabilityPath(idOf(kind, orgId, server.name, key));
  const missing = new Set(server.drift?.filter(({ type }) => type === 'tool_missing').map(({ tool }) => tool));
  const others = [
    { kind: 'resource', items: resources.map((resource) => ({ ...resource, key: resource.uri })) },
    { kind: 'prompt', items: prompts.map((prompt) => ({ ...prompt, key: prompt.name })) },
  ].filter(({ items }) => items.length > 0);
  return (
    <>
      {tools.length === 0 && others.length === 0 && (
        <p class="small muted">No tools are listed. A client that connects may find some.</p>
      )}
      {tools.length > 0 && (
        <GrowingList class="list tools" items={tools} first={first} keyOf={({ name }) => name}>
          {(tool) => <ToolRow tool={tool} path={pathOf('tool', tool.name)} isMissing={missing.has(tool.name)} />}
        </GrowingList>
      )}
      {others.map(({ kind, items }) => (
        <Disclosure key={kind} summary={counted(items.length, kind)}>
          {() => (
            <GrowingList<{ key: string; name: string; description?: string }> items={items}>
              {({ key, name, description }) => (
                <>
                  <Link href={pathOf(kind, key)}>{name}</Link>
                  {description && <p class="muted clamp">{description}</p>}
                </>
              )}
            </GrowingList>
          )}
        </Disclosure>
      ))}
    </>
  );
}

function ToolRow({ tool, path, isMissing }: { tool: Tool; path: string; isMissing: boolean }): VNode {
  const summary = (
    <>
      <code class="field-name">{tool.name}</code> <EntryBadges of={tool} />{' '}
      {isMissing && <Badge tone="bad">missing</Badge>}
      {tool.description && <span class="muted clamp">{tool.description}</span>}
    </>
  );
  return (
    <Disclosure summary={summary}>
      {() => (
        <>
          {tool.input_schema ? (
            <SchemaView name="input" schema={tool.input_schema} />
          ) : (
            <p class="muted">Its input is not described.</p>
          )}
          <p>
            <Link href={path}>How to use {tool.name}</Link>
          </p>
        </>
      )}
    </Disclosure>
  );
}
