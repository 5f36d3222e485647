import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { FrontdeskClient, TokenSummary } from '#client';
import { useLoad } from '../data/use-load.js';
import { useParameters } from '../data/use-parameters.js';
import { useSession } from '../session/session.js';
import { Badge } from '../ui/badges.js';
import { DialogButton } from '../ui/dialog-button.js';
import { Field, textIn } from '../ui/field.js';
import { Names } from '../ui/names.js';
import { Section } from '../ui/page.js';
import { Pager } from '../ui/pager.js';
import { Empty, Loaded, Notice } from '../ui/states.js';
import { Table } from '../ui/table.js';
import { Time } from '../ui/time.js';
import { RightsFields, rightsIn } from './rights-fields.js';
import { type Secret, SecretCard } from './secret-card.js';

const DAY_MS = 24 * 60 * 60 * 1000;
const LIFETIMES_IN_DAYS = [7, 30, 90, 365];

export function TokensTab(): VNode {
  const { cursor } = useParameters().values;
  const load = useLoad((client) => client.tokens.list({ cursor }), [cursor]);
  const [secret, setSecret] = useState<Secret>();

  async function create(client: FrontdeskClient, form: FormData): Promise<void> {
    const days = Number(form.get('days'));
    const expires_at = days ? new Date(Date.now() + days * DAY_MS).toISOString() : null;
    const { name, token } = await client.tokens.create({
      name: textIn(form, 'name') ?? '',
      ...rightsIn(form),
      expires_at,
    });
    setSecret({ title: `The token for ${name}`, value: token });
    load.reload();
  }
  const add = (
    <DialogButton label="New token" class="primary" title="Create a token" confirm="Create" submit={create}>
      <TokenFields />
    </DialogButton>
  );
  return (
    <Section title="API tokens" aside={add}>
      {secret && <SecretCard secret={secret} onDone={() => setSecret(undefined)} />}
      <Loaded load={load}>
        {({ tokens, next_cursor }) => (
          <div>
            {tokens.length > 0 ? (
              <TokenTable tokens={tokens} reload={load.reload} />
            ) : (
              <Empty title="No tokens">Create one for a caller that has no OAuth token or certificate.</Empty>
            )}
            <Pager next={next_cursor} />
          </div>
        )}
      </Loaded>
    </Section>
  );
}

function TokenFields(): VNode {
  return (
    <>
      <Field label="Name" hint="Who or what will use it. It is recorded as the author of what it publishes.">
        <input name="name" required maxLength={200} />
      </Field>
      <RightsFields scopes="catalog:read" hint="Such as catalog:read publish:payments, or admin for everything." />
      <Field label="Expires">
        <select name="days">
          {LIFETIMES_IN_DAYS.map((days) => (
            <option key={days} value={days} selected={days === 90}>
              In {days} days
            </option>
          ))}
          <option value="">Never</option>
        </select>
      </Field>
    </>
  );
}

function TokenTable({ tokens, reload }: { tokens: TokenSummary[]; reload: () => void }): VNode {
  const { caller } = useSession();
  return (
    <Table
      label="Tokens"
      rows={tokens}
      keyOf={({ id }) => id}
      columns={{
        Name: ({ id, name }) => (
          <>
            {name} <p class="muted small">{id}</p>
          </>
        ),
        Scopes: ({ scopes }) => <Names names={scopes} />,
        Groups: ({ groups }) => <Names names={groups} />,
        Created: ({ created_at, created_by }) => (
          <>
            <Time at={created_at} /> <p class="muted small">by {created_by}</p>
          </>
        ),
        Expires: (token) => {
          const end = endOf(token);
          if (end) return <Badge tone="warn">{end}</Badge>;
          return token.expires_at ? <Time at={token.expires_at} /> : 'never';
        },
        Actions: (token) =>
          !endOf(token) && (
            <DialogButton
              label="Revoke"
              title={`Revoke ${token.name}?`}
              confirm="Revoke"
              isDangerous
              submit={(client) => client.tokens.delete(token.id).then(reload)}
            >
              <p>Whatever uses it is refused from now on. This cannot be undone.</p>
              {caller?.id.endsWith(`#${token.id}`) && <Notice tone="warn">You are signed in with this token.</Notice>}
            </DialogButton>
          ),
      }}
    />
  );
}

function endOf({ revoked_at, expires_at }: TokenSummary): 'revoked' | 'expired' | undefined {
  if (revoked_at) return 'revoked';
  return expires_at && Date.parse(expires_at) <= Date.now() ? 'expired' : undefined;
}
