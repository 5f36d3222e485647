import type { VNode } from 'preact';
import { Link } from 'wouter-preact';
import { type DomainSettings, type DomainSummary, ProblemError } from '#client';
import { useLoad } from '../data/use-load.js';
import { teamPath, withQuery } from '../paths.js';
import { Badge } from '../ui/badges.js';
import { DialogButton } from '../ui/dialog-button.js';
import { Field, textIn } from '../ui/field.js';
import { Section } from '../ui/page.js';
import { Empty, Loaded } from '../ui/states.js';
import { adminPath } from './admin-path.js';
import { RetireDomain } from './retire-domain.js';

interface DomainProps {
  domain: DomainSummary;
  reload: () => void;
}

const REQUIREMENTS: Record<keyof DomainSettings, { label: string; effect: string }> = {
  require_certificate: {
    label: 'Require a certificate',
    effect: 'Every caller, admins too, must show both a client certificate and a token to see it or publish to it.',
  },
  require_approval: {
    label: 'Require approval',
    effect: 'A second person must approve each new revision before it goes live.',
  },
};

/** One domain's hosts and settings. */
export function DomainPage({ orgId }: { orgId: string }): VNode {
  const load = useLoad(
    async (client) => {
      const domain = await client.domains.get(orgId);
      if (domain.origin) return domain;
      const approvals = await client.approvals.list(orgId).catch((error: unknown) => {
        // An admin with no certificate must still be able to open the page and turn that requirement off.
        if (!(error instanceof ProblemError && error.code === 'certificate_required')) throw error;
      });
      return { ...domain, require_approval: approvals?.require_approval };
    },
    [orgId],
  );
  return (
    <Section title={orgId} aside={<RelatedLinks orgId={orgId} />}>
      <Loaded load={load}>
        {(domain) =>
          domain.origin ? (
            <Empty title={`This is a copy from ${domain.origin.peer}`}>
              Change it at its source, or remove the <Link href={adminPath('peers')}>peer</Link>.
            </Empty>
          ) : (
            <>
              <Hosts domain={domain} reload={load.reload} />
              <h3 class="admin-part">Settings</h3>
              <ul class="list">
                <Requirement name="require_approval" domain={domain} reload={load.reload} />
                <Requirement name="require_certificate" domain={domain} reload={load.reload} />
              </ul>
              <div class="admin-part">
                <RetireDomain orgId={orgId} />
              </div>
            </>
          )
        }
      </Loaded>
    </Section>
  );
}

function RelatedLinks({ orgId }: { orgId: string }): VNode {
  return (
    <p class="row admin-links small">
      <Link href={teamPath(orgId)}>Its page</Link>
      <Link href={adminPath('publishers', orgId)}>Its publishers</Link>
      <Link href={withQuery(adminPath('audit'), { domain: orgId })}>Its audit log</Link>
    </p>
  );
}

function Hosts({ domain: { org_id, hosts, granted_hosts = [] }, reload }: DomainProps): VNode {
  return (
    <>
      <div class="row spread">
        <h3>Hosts</h3>
        <DialogButton
          label="Grant a host"
          title={`Grant a host to ${org_id}`}
          confirm="Grant"
          submit={(client, form) => client.hosts.grant(org_id, textIn(form, 'host') ?? '').then(reload)}
        >
          <Field label="Host" hint="Such as api.payments.example.com. The team also lists it in its library.yaml.">
            <input name="host" required autocapitalize="off" />
          </Field>
        </DialogButton>
      </div>
      {granted_hosts.length === 0 ? (
        <Empty title="No hosts">Grant one, so that agents can discover this team at its own address.</Empty>
      ) : (
        <ul class="list">
          {granted_hosts.map((host) => (
            <li key={host} class="row spread">
              <span class="row">
                {host} {hosts.includes(host) && <Badge tone="good">served</Badge>}
              </span>
              <DialogButton
                label="Revoke"
                title={`Revoke ${host}?`}
                confirm="Revoke"
                isDangerous
                submit={(client) => client.hosts.revoke(org_id, host).then(reload)}
              >
                <p>Agents will no longer find {org_id} there, and another domain can be granted it.</p>
              </DialogButton>
            </li>
          ))}
        </ul>
      )}
    </>
  );
}

function Requirement({ name, domain, reload }: DomainProps & { name: keyof DomainSettings }): VNode {
  const { label, effect } = REQUIREMENTS[name];
  const isOn = domain[name];
  const verb = isOn ? 'Turn off' : 'Turn on';
  return (
    <li class="admin-row">
      <div>
        <p class="row">
          {label} {isOn !== undefined && <Badge tone={isOn ? 'accent' : undefined}>{isOn ? 'on' : 'off'}</Badge>}
        </p>
        <p class="muted small">{isOn === undefined ? 'Reading this needs a client certificate.' : effect}</p>
      </div>
      {isOn !== undefined && (
        <DialogButton
          label={verb}
          title={`${verb} “${label}” for ${domain.org_id}?`}
          confirm={verb}
          submit={(client) => client.domains.update(domain.org_id, { [name]: !isOn }).then(reload)}
        >
          <p>While it is on: {effect}</p>
        </DialogButton>
      )}
    </li>
  );
}
