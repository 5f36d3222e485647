import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Link } from 'wouter-preact';
import type { WebhookSummary, WebhookWithSecret } from '#client';
import { useAction } from '../data/use-action.js';
import { useLoad } from '../data/use-load.js';
import { useParameters } from '../data/use-parameters.js';
import { DialogButton } from '../ui/dialog-button.js';
import { Names } from '../ui/names.js';
import { Section } from '../ui/page.js';
import { Pager } from '../ui/pager.js';
import { ActionFailure, Empty, Loaded, Notice } from '../ui/states.js';
import { Time } from '../ui/time.js';
import { adminPath } from './admin-path.js';
import { CreateWebhook, EVENT_TYPES } from './create-webhook.js';
import { FactRow } from './fact-row.js';
import { type Secret, SecretCard } from './secret-card.js';

export function WebhooksTab(): VNode {
  const { cursor } = useParameters().values;
  const load = useLoad((client) => client.webhooks.list({ cursor }), [cursor]);
  const [secret, setSecret] = useState<Secret>();
  function reveal(webhook: WebhookWithSecret): void {
    setSecret({ title: `The signing secret for ${new URL(webhook.url).host}`, value: webhook.secret });
    load.reload();
  }
  return (
    <Section title="Webhooks" aside={<CreateWebhook onCreated={reveal} />}>
      {secret && <SecretCard secret={secret} onDone={() => setSecret(undefined)} />}
      <Loaded load={load}>
        {({ webhooks, next_cursor }) => (
          <div>
            {webhooks.length === 0 ? (
              <Empty title="No webhooks">Create one, and each change in the catalog is posted to it, signed.</Empty>
            ) : (
              <ul class="list">
                {webhooks.map((webhook) => (
                  <WebhookItem key={webhook.id} webhook={webhook} reload={load.reload} reveal={reveal} />
                ))}
              </ul>
            )}
            <Pager next={next_cursor} />
          </div>
        )}
      </Loaded>
    </Section>
  );
}

interface ItemProps {
  webhook: WebhookSummary;
  reload: () => void;
  reveal: (webhook: WebhookWithSecret) => void;
}

function WebhookItem({ webhook, reload, reveal }: ItemProps): VNode {
  const { id, url, types, domains, scopes, groups, created_at, disabled_at } = webhook;
  const { run, isBusy, error } = useAction();
  return (
    <li class="stack">
      <div class="row spread">
        <h3>{url}</h3>
        <div class="row">
          <Link class="button small" href={adminPath('webhooks', id)}>
            Deliveries
          </Link>
          <DialogButton
            label="Rotate secret"
            title="Make a new secret?"
            confirm="Rotate"
            submit={(client) => client.webhooks.rotateSecret(id).then(reveal)}
          >
            <p>The present one also signs for 24 hours, so the receiver has time to change over.</p>
          </DialogButton>
          <DialogButton
            label="Delete"
            title="Delete this webhook?"
            confirm="Delete"
            isDangerous
            submit={(client) => client.webhooks.delete(id).then(reload)}
          >
            <p>Nothing more is sent to {url}.</p>
          </DialogButton>
        </div>
      </div>
      <FactRow
        facts={{
          Events: EVENT_TYPES.every((type) => types.includes(type)) ? 'All' : <Names names={types} />,
          Domains: domains.length > 0 ? <Names names={domains} /> : 'All',
          Sees: scopes.length + groups.length > 0 ? <Names names={[...scopes, ...groups]} /> : 'What is public',
          Created: <Time at={created_at} />,
        }}
      />
      {disabled_at && (
        <Notice tone="warn">
          <div class="row spread">
            <p>
              Disabled <Time at={disabled_at} />, when the receiver answered 410. Enable it once the receiver is back.
            </p>
            <button
              class="button small"
              aria-disabled={isBusy}
              onClick={() => run((client) => client.webhooks.enable(id).then(reload))}
            >
              Enable
            </button>
          </div>
        </Notice>
      )}
      <ActionFailure error={error} />
    </li>
  );
}
