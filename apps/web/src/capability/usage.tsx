import type { VNode } from 'preact';
import type { InstallableKind } from '#client';
import { CallCommand, Install } from '../content/commands.js';
import { HostedContent } from '../content/hosted-content.js';
import type { Server } from '../ids.js';
import { FieldList, SchemaView } from '../schema/schema-view.js';
import { ServerHealth } from '../team/server-health.js';
import { ServerOffers } from '../team/server-offers.js';
import { GrowingList } from '../ui/growing-list.js';
import { OutsideLink } from '../ui/outside-link.js';
import { Section } from '../ui/page.js';
import { Empty } from '../ui/states.js';
import type { CapabilityContext } from './capability-context.js';
import { ClientSetup } from './client-setup.js';
import { unusableReasonOf } from './setup-plan.js';

const INSTALLABLE: Record<InstallableKind, true> = { skill: true, agent: true, prompt: true };
const FIRST_TOOLS = 30;

interface UsageProps {
  context: CapabilityContext;
  reload(): void;
}

/** The main column: how to use the capability, and what it holds. */
export function Usage({ context, reload }: UsageProps): VNode {
  const { capability, server } = context;
  return (
    <>
      {capability.examples && (
        <Section title="Examples">
          <GrowingList items={capability.examples}>{(example) => <p class="as-written">{example}</p>}</GrowingList>
        </Section>
      )}
      {server ? <ServerUsage context={context} server={server} reload={reload} /> : <EntryUsage context={context} />}
    </>
  );
}

function ServerUsage({ context: { capability, domain }, server, reload }: UsageProps & { server: Server }): VNode {
  const { id, kind, input_schema, output_schema, arguments: inputs = [] } = capability;
  return (
    <>
      {input_schema && (
        <Section title="Input">
          <SchemaView name="input" schema={input_schema} />
        </Section>
      )}
      {output_schema && (
        <Section title="Output">
          <SchemaView name="output" schema={output_schema} />
        </Section>
      )}
      {inputs.length > 0 && (
        <Section title="Arguments">
          <FieldList
            fields={inputs.map((each) => ({ ...each, isRequired: each.required, schema: { type: 'string' } }))}
          />
        </Section>
      )}
      <ClientSetup orgId={domain.org_id} server={server} />
      {kind === 'tool' && !unusableReasonOf(server) && (
        <Section title="Call it">
          <CallCommand id={id} schema={input_schema} />
        </Section>
      )}
      {kind === 'server' && (
        <Section title="What it offers">
          <ServerOffers orgId={domain.org_id} server={server} first={FIRST_TOOLS} />
        </Section>
      )}
      <Section title={kind === 'server' ? 'Status' : `Status of ${server.name}`}>
        <div class="card stack">
          <ServerHealth domain={domain} server={server} reload={reload} />
        </div>
      </Section>
    </>
  );
}

function EntryUsage({ context: { capability, domain, entry } }: { context: CapabilityContext }): VNode {
  const { id, kind, hosted, source_url } = capability;
  const isHosted = hosted ?? capability.entry !== undefined;
  const a2a = entry?.kind === 'agent' ? entry.a2a : undefined;
  return (
    <>
      {hosted && Object.hasOwn(INSTALLABLE, kind) && <Install id={id} />}
      {a2a && (
        <Section title="Call it over A2A">
          <p>
            Point an A2A client at <code>{a2a.endpoint}</code>.
          </p>
          {a2a.skills && (
            <GrowingList items={a2a.skills}>
              {({ name, description }) => (
                <>
                  <strong>{name}</strong>
                  {description && <p class="muted">{description}</p>}
                </>
              )}
            </GrowingList>
          )}
        </Section>
      )}
      {isHosted && <HostedContent capability={capability} revision={domain.revision} />}
      {!isHosted && !a2a && (
        <Empty title="The registry holds no files for this">
          {source_url ? (
            <>
              Get it from <OutsideLink href={source_url} />
            </>
          ) : (
            'Ask its team where to get it.'
          )}
        </Empty>
      )}
    </>
  );
}
