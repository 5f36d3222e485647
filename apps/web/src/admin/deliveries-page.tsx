import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Delivery, FrontdeskClient } from '#client';
import { useLoad } from '../data/use-load.js';
import { useParameters } from '../data/use-parameters.js';
import { Badge, type Tone } from '../ui/badges.js';
import { DialogButton } from '../ui/dialog-button.js';
import { Section } from '../ui/page.js';
import { Pager } from '../ui/pager.js';
import { Empty, Loaded, Notice } from '../ui/states.js';
import { Table } from '../ui/table.js';
import { Time } from '../ui/time.js';

const TONES: Record<Delivery['outcome'], Tone> = { delivered: 'good', retrying: 'warn', failed: 'bad' };

/** One webhook's attempts, newest first. */
export function DeliveriesPage({ id }: { id: string }): VNode {
  const { cursor } = useParameters().values;
  const receiver = useLoad((client) => receiverOf(client, id), [id]);
  const load = useLoad((client) => client.deliveries.list(id, { cursor }), [id, cursor]);
  const [isQueued, setQueued] = useState(false);
  function refresh(): void {
    setQueued(false);
    load.reload();
  }
  const refreshButton = (
    <button class="button small" onClick={refresh}>
      Refresh
    </button>
  );
  return (
    <Section title="Deliveries" aside={refreshButton}>
      {receiver.value && <p class="muted">To {receiver.value}</p>}
      {isQueued && <Notice tone="good">The event is queued. Refresh to see the attempt.</Notice>}
      <Loaded load={load}>
        {({ deliveries, next_cursor }) => (
          <div>
            {deliveries.length > 0 ? (
              <DeliveryTable id={id} deliveries={deliveries} onQueued={() => setQueued(true)} />
            ) : (
              <Empty title="Nothing sent yet">Refresh after a change that this webhook may hear of.</Empty>
            )}
            <Pager next={next_cursor} />
          </div>
        )}
      </Loaded>
    </Section>
  );
}

async function receiverOf(client: FrontdeskClient, id: string): Promise<string | undefined> {
  for await (const webhook of client.webhooks.all()) if (webhook.id === id) return webhook.url;
  return undefined;
}

function DeliveryTable(props: { id: string; deliveries: Delivery[]; onQueued: () => void }): VNode {
  return (
    <Table
      label="Deliveries"
      rows={props.deliveries}
      keyOf={({ event_id, at, attempt }) => `${event_id} ${at} ${attempt}`}
      columns={{
        When: ({ at }) => <Time at={at} />,
        Event: ({ type, event_id }) => (
          <>
            {type} <p class="muted small">{event_id}</p>
          </>
        ),
        Domain: ({ org_id }) => org_id,
        Outcome: ({ outcome, attempt, retry_at }) => (
          <>
            <Badge tone={TONES[outcome]}>{outcome}</Badge>
            <p class="muted small">
              Attempt {attempt}
              {retry_at && <>, next at {new Date(retry_at).toLocaleString()}</>}
            </p>
          </>
        ),
        Answer: ({ status, reason, duration_ms }) => (
          <>
            {status ? `HTTP ${status}` : reason} <p class="muted small">{duration_ms} ms</p>
          </>
        ),
        Actions: ({ event_id, type }) => (
          <DialogButton
            label="Resend"
            title={`Send this ${type} again?`}
            confirm="Resend"
            submit={(client) => client.deliveries.resend(props.id, event_id).then(props.onQueued)}
          >
            <p>It keeps its webhook-id, so a receiver that has seen it may ignore it.</p>
          </DialogButton>
        ),
      }}
    />
  );
}
