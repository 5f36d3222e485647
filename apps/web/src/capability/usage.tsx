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
import type { Subject } from './capability-context.js';
import { ClientSetup } from './client-setup.js';
import { obstacleOf } from './setup-plan.js';

const INSTALLABLE: Record<InstallableKind, true> = { skill: true, agent: true, prompt: true };
const FIRST_TOOLS = 30;

interface UsageProps {
  subject: Subject;
  reload(): void;
}

/** The main column: how to use the capability, and what it holds. */
export function Usage({ subject, reload }: UsageProps): VNode {
  const { capability, server } = subject;
  return (
    <>
      {capability.examples && (
        <Section title="Examples">
          <GrowingList items={capability.examples}>{(example) => <p class="as-written">{example}</p>}</GrowingList>
        </Section>
      )}
      {server ? <OfServer subject={subject} server={server} reload={reload} /> : <OfEntry subject={subject} />}
    </>
  );
}

function OfServer({ subject: { capability, team }, server, reload }: UsageProps & { server: Server }): VNode {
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
      <ClientSetup orgId={team.org_id} server={server} />
      {kind === 'tool' && !obstacleOf(server) && (
        <Section title="Call it">
          <CallCommand id={id} schema={input_schema} />
        </Section>
      )}
      {kind === 'server' && (
        <Section title="What it offers">
          <ServerOffers orgId={team.org_id} server={server} first={FIRST_TOOLS} />
        </Section>
      )}
      <Section title={kind === 'server' ? 'Status' : `Status of ${server.name}`}>
        <div class="card stack">
          <ServerHealth team={team} server={server} reload={reload} />
        </div>
      </Section>
    </>
  );
}

function OfEntry({ subject: { capability, team, entry } }: { subject: Subject }): VNode {
  const { id, kind, hosted, source_url } = capability;
  const isHeld = hosted ?? capability.entry !== undefined;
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
      {isHeld && <HostedContent capability={capability} revision={team.revision} />}
      {!isHeld && !a2a && (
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
