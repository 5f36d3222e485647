import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { NewPeer, Peer } from '#client';
import { DialogButton } from '../ui/dialog-button.js';
import { Field, textIn } from '../ui/field.js';
import { linesIn } from './form-values.js';
import { RightsFields, rightsIn } from './rights-fields.js';

const TYPES: Record<Peer['type'], string> = {
  auto: 'Find out',
  frontdesk: 'Another Frontdesk',
  'agent-capabilities': 'agent-capabilities.json',
  ard: 'ARD',
  act: 'ACT',
  'mcp-json': 'mcp.json',
  'mcp-registry': 'An MCP registry',
};

const VISIBILITIES: Record<Peer['visibility'], string> = {
  internal: 'Callers with catalog:read',
  public: 'Anyone',
  restricted: 'Only some scopes or groups',
};

export function AddPeer({ onAdded }: { onAdded: () => void }): VNode {
  return (
    <DialogButton
      label="Add a peer"
      class="primary"
      title="Add a peer"
      confirm="Add"
      submit={(client, form) => client.peers.create(peerIn(form)).then(onAdded)}
    >
      <Field label="URL" hint="Of the other catalog, or of one of its documents.">
        <input name="url" type="url" required />
      </Field>
      <Field label="Name" hint="Optional. By default it is made from the URL.">
        <input name="name" autocapitalize="off" />
      </Field>
      <AudienceFields />
      <details>
        <summary>Format, filters and signatures</summary>
        <AdvancedFields />
      </details>
    </DialogButton>
  );
}

function AudienceFields(): VNode {
  const [visibility, setVisibility] = useState('internal');
  return (
    <>
      <Field label="Who sees its entries">
        <select name="visibility" onChange={(event) => setVisibility(event.currentTarget.value)}>
          {optionsOf(VISIBILITIES)}
        </select>
      </Field>
      {visibility === 'restricted' && <RightsFields hint="With spaces between them. Name a scope or a group." />}
    </>
  );
}

function AdvancedFields(): VNode {
  return (
    <div class="admin-fields admin-part">
      <Field label="Format">
        <select name="type">{optionsOf(TYPES)}</select>
      </Field>
      <Field label="Org id" hint="For a document that names no domain.">
        <input name="org_id" autocapitalize="off" />
      </Field>
      <Field label="Copy only" hint="Patterns such as payments/*, one on each line.">
        <textarea name="include" rows={2} />
      </Field>
      <Field label="Leave out" hint="Patterns, one on each line.">
        <textarea name="exclude" rows={2} />
      </Field>
      <Field label="Pinned key" hint="The public JWKS, JWK or PEM that must have signed.">
        <textarea name="key" rows={2} />
      </Field>
      <Field label="Signed host" hint="If signatures name another host than the address does.">
        <input name="host" autocapitalize="off" />
      </Field>
      <Field label="Oldest signature" hint="In seconds.">
        <input name="max_age_seconds" type="number" min={1} />
      </Field>
    </div>
  );
}

function optionsOf(labels: Record<string, string>): VNode[] {
  return Object.entries(labels).map(([value, label]) => (
    <option key={value} value={value}>
      {label}
    </option>
  ));
}

function peerIn(form: FormData): NewPeer {
  const visibility = form.get('visibility') as Peer['visibility'];
  const patterns = (name: string): string[] | undefined => (textIn(form, name) ? linesIn(form, name) : undefined);
  return {
    url: textIn(form, 'url') ?? '',
    name: textIn(form, 'name'),
    type: form.get('type') as Peer['type'],
    org_id: textIn(form, 'org_id'),
    visibility,
    visible_to: visibility === 'restricted' ? rightsIn(form) : undefined,
    include: patterns('include'),
    exclude: patterns('exclude'),
    key: textIn(form, 'key'),
    host: textIn(form, 'host'),
    max_age_seconds: Number(form.get('max_age_seconds')) || undefined,
  };
}
