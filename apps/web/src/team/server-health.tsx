import type { VNode } from 'preact';
import type { DomainDetail } from '#client';
import { useAction } from '../data/use-action.js';
import type { Server } from '../ids.js';
import { SchemaView } from '../schema/schema-view.js';
import { mayPublish } from '../session/rights.js';
import { useSession } from '../session/session.js';
import { DialogButton } from '../ui/dialog-button.js';
import { GrowingList } from '../ui/growing-list.js';
import { ActionFailure, Notice } from '../ui/states.js';
import { Time } from '../ui/time.js';
import { UptimeStrip } from './uptime-strip.js';

const BECAME = { up: 'It came up', down: 'It went down', blocked: 'It was blocked' };

export interface ServerProps {
  domain: DomainDetail;
  server: Server;
  /** Reloads the domain, since not every change from a probe or an acceptance emits an event. */
  reload(): void;
}

/** How a server has been doing, and what its publishers can do about it. */
export function ServerHealth(props: ServerProps): VNode {
  const { domain, server } = props;
  const { caller } = useSession();
  const isProbed = !domain.origin && server.endpoint !== undefined;
  return (
    <>
      {isProbed && <UptimeStrip key={server.name} orgId={domain.org_id} server={server} />}
      <div class="row spread">
        <StatusLine {...props} />
        {isProbed && mayPublish(caller, domain.org_id) && <ProbeButton {...props} />}
      </div>
      {server.drift && <Drift {...props} />}
    </>
  );
}

function StatusLine({ domain, server }: ServerProps): VNode {
  const { status, status_since, status_reason, status_detail, primary_endpoint, endpoint } = server;
  if (!endpoint) return <p class="small muted">It has no endpoint, so it is not probed.</p>;
  return (
    <p class="small muted status-line">
      {status === 'unknown' && (domain.origin ? 'The peer gives no status. ' : 'It has not been probed yet. ')}
      {status !== 'unknown' && !status_since && domain.origin && `The peer says that it is ${status}. `}
      {status !== 'unknown' && status_since && (
        <>
          {domain.origin ? `The peer saw it change to ${status}` : BECAME[status]} <Time at={status_since} />.{' '}
        </>
      )}
      {status === 'blocked' && 'The registry may not dial this address, which says nothing about the server. '}
      {status_reason === 'credentials_needed' && 'It asks for credentials that the registry lacks. '}
      {primary_endpoint && `A fallback stands in for ${primary_endpoint}. `}
      {status_detail}
    </p>
  );
}

function ProbeButton({ domain, server, reload }: ServerProps): VNode {
  const { run, isBusy, error } = useAction();
  const probe = (): Promise<void> =>
    run((client) => client.statuses.refresh(domain.org_id, { server: server.name }).then(reload));
  return (
    <>
      <button type="button" class="button small" aria-disabled={isBusy} onClick={probe}>
        {isBusy ? 'Probing…' : 'Probe now'} <span class="visually-hidden">{server.name}</span>
      </button>
      <ActionFailure error={error} />
    </>
  );
}

function Drift({ domain, server, reload }: ServerProps): VNode {
  const { name, drift = [], unaccepted, pin } = server;
  return (
    <Notice tone="warn">
      <div class="stack drift">
        <strong>It differs from what was published</strong>
        <GrowingList class="drift-list" items={drift} first={5}>
          {({ tool, summary }) => (
            <>
              {tool !== undefined && (
                <>
                  <code>{tool}</code>:{' '}
                </>
              )}
              {summary}
            </>
          )}
        </GrowingList>
        {unaccepted && (
          <div>
            {/* The key closes the dialog if the server changes again, so that nothing is accepted unread. */}
            <DialogButton
              key={unaccepted.digest}
              label="Review the changes"
              title={`Accept the changed tools of ${name}?`}
              confirm="Accept"
              submit={(client) =>
                client.servers.acceptChanges(domain.org_id, name, { digest: unaccepted.digest }).then(reload)
              }
            >
              <p>
                The server offers these now.{' '}
                {pin ? 'Agents see them in the catalog once you accept.' : 'Later changes will be compared with them.'}{' '}
                What your manifest declares still wins.
              </p>
              <GrowingList items={unaccepted.tools}>
                {(tool) => (
                  <div class="stack">
                    <h3>{tool.name}</h3>
                    {tool.description && <p class="as-written">{tool.description}</p>}
                    {tool.annotations && <code>{JSON.stringify(tool.annotations)}</code>}
                    {tool.input_schema && <SchemaView name="input" schema={tool.input_schema} />}
                    {tool.output_schema && <h4>Output</h4>}
                    {tool.output_schema && <SchemaView name="output" schema={tool.output_schema} />}
                  </div>
                )}
              </GrowingList>
            </DialogButton>
          </div>
        )}
      </div>
    </Notice>
  );
}
