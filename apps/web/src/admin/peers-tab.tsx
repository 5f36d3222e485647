import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { FrontdeskClient, Peer, PeerSync } from '#client';
import { useAction } from '../data/use-action.js';
import { useLoad } from '../data/use-load.js';
import { Badge, type Tone } from '../ui/badges.js';
import { DialogButton } from '../ui/dialog-button.js';
import { Section } from '../ui/page.js';
import { ActionFailure, Empty, Loaded, Notice } from '../ui/states.js';
import { Time } from '../ui/time.js';
import { counted } from '../ui/words.js';
import { AddPeer } from './add-peer.js';
import { FactRow } from './fact-row.js';

const TONES: Record<Peer['status'], Tone | undefined> = { ok: 'good', stale: 'warn', pending: undefined };
const PENDING_POLL_MS = 2000;

export function PeersTab(): VNode {
  const load = useLoad((client) => client.peers.list(), [], { live: ({ type }) => type === 'peer.status' });
  // Poll while a peer is pending, since its first sync may emit no event.
  useEffect(() => {
    if (!load.value?.peers.some(({ status }) => status === 'pending')) return undefined;
    const timer = setTimeout(load.reload, PENDING_POLL_MS);
    return () => clearTimeout(timer);
  }, [load.value]);
  return (
    <Section title="Peers" aside={<AddPeer onAdded={load.reload} />}>
      <Loaded load={load}>
        {({ peers }) =>
          peers.length === 0 ? (
            <Empty title="No peers">Add another catalog, and its teams are listed and searched beside yours.</Empty>
          ) : (
            <ul class="list">
              {peers.map((peer) => (
                <PeerItem key={peer.name} peer={peer} reload={load.reload} />
              ))}
            </ul>
          )
        }
      </Loaded>
    </Section>
  );
}

function PeerItem({ peer, reload }: { peer: Peer; reload: () => void }): VNode {
  const { run, isBusy, error } = useAction();
  const [outcome, setOutcome] = useState<PeerSync>();
  async function sync(client: FrontdeskClient): Promise<void> {
    setOutcome(undefined);
    setOutcome(await client.peers.sync(peer.name));
    reload();
  }
  return (
    <li class="stack">
      <div class="row spread">
        <div class="row">
          <h3>{peer.name}</h3>
          <Badge tone={TONES[peer.status]}>{peer.status}</Badge>
          {peer.pinned && <Badge>signed</Badge>}
          {peer.declared && <Badge>from the configuration file</Badge>}
        </div>
        <div class="row">
          <button class="button small" aria-disabled={isBusy} onClick={() => run(sync)}>
            {isBusy ? 'Syncing…' : 'Sync now'}
          </button>
          {!peer.declared && (
            <DialogButton
              label="Remove"
              title={`Remove ${peer.name}?`}
              confirm="Remove"
              isDangerous
              submit={(client) => client.peers.delete(peer.name).then(reload)}
            >
              <p>What was copied from it leaves this catalog: {counted(peer.domains, 'domain')}.</p>
            </DialogButton>
          )}
        </div>
      </div>
      <PeerFacts peer={peer} />
      <ActionFailure error={error} />
      {peer.status === 'stale' ? (
        <Notice tone="warn">
          It cannot be read: {peer.stale_detail ?? peer.stale_reason}{' '}
          {peer.domains > 0 && 'Its last good copy is served.'}
        </Notice>
      ) : (
        outcome?.peer.status === 'ok' && (
          <Notice tone="good">
            Synced: {counted(outcome.changed, 'domain')} added or changed, {outcome.removed} removed.
          </Notice>
        )
      )}
      {peer.shadowed.length > 0 && (
        <p class="muted small">Not served, since the org id is taken here: {peer.shadowed.join(', ')}</p>
      )}
      {peer.warnings.length > 0 && (
        <details class="small">
          <summary>{counted(peer.warnings.length, 'warning')}</summary>
          <ul>
            {peer.warnings.map((warning, index) => (
              <li key={index}>{warning}</li>
            ))}
          </ul>
        </details>
      )}
    </li>
  );
}

function PeerFacts({ peer }: { peer: Peer }): VNode {
  const { visible_to, changed_at, stale_since } = peer;
  const facts = {
    Address: peer.url,
    Format: peer.format ?? peer.type,
    Copied: `${counted(peer.domains, 'domain')}, ${counted(peer.entries, 'entry', 'entries')}`,
    Visibility: visible_to ? `only ${[...visible_to.scopes, ...visible_to.groups].join(', ')}` : peer.visibility,
    'Copies only': peer.include?.join(', '),
    'Leaves out': peer.exclude?.join(', '),
    'Last changed': changed_at && <Time at={changed_at} />,
    'Went stale': stale_since && <Time at={stale_since} />,
  };
  return <FactRow facts={facts} />;
}
