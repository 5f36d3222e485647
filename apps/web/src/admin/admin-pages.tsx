import type { VNode } from 'preact';
import { Link, Route, Switch, useLocation } from 'wouter-preact';
import { signInPath } from '../paths.js';
import { isAdmin } from '../session/rights.js';
import { useSession } from '../session/session.js';
import { PageHeading } from '../ui/page.js';
import { Empty, Loading } from '../ui/states.js';
import { Tabs } from '../ui/tabs.js';
import { adminPath } from './admin-path.js';
import { AuditTab } from './audit-tab.js';
import { DeliveriesPage } from './deliveries-page.js';
import { DomainPage } from './domain-page.js';
import { DomainsTab } from './domains-tab.js';
import { PeersTab } from './peers-tab.js';
import { PublishersPage, PublishersTab } from './publishers-tab.js';
import { TokensTab } from './tokens-tab.js';
import { WebhooksTab } from './webhooks-tab.js';

const TABS = {
  domains: 'Domains',
  publishers: 'Trusted publishers',
  tokens: 'Tokens',
  peers: 'Peers',
  webhooks: 'Webhooks',
  audit: 'Audit log',
};

export function AdminPages(): VNode {
  const { caller, isPending } = useSession();
  const current = useLocation()[0].split('/')[2] || 'domains';
  const tabs = Object.entries(TABS).map(([name, label]) => ({
    label,
    href: adminPath(name),
    isCurrent: name === current,
  }));
  return (
    <>
      <PageHeading title="Admin" />
      {isAdmin(caller) ? (
        <>
          <Tabs label="Admin" tabs={tabs} />
          <AdminRoutes />
        </>
      ) : isPending ? (
        <Loading />
      ) : (
        <NotAdmin callerId={caller?.id} />
      )}
    </>
  );
}

function AdminRoutes(): VNode {
  return (
    <Switch>
      <Route path="/admin" component={DomainsTab} />
      <Route path="/admin/domains" component={DomainsTab} />
      <Route path="/admin/domains/:orgId">{({ orgId }) => <DomainPage key={orgId} orgId={orgId} />}</Route>
      <Route path="/admin/publishers" component={PublishersTab} />
      <Route path="/admin/publishers/:orgId">{({ orgId }) => <PublishersPage key={orgId} orgId={orgId} />}</Route>
      <Route path="/admin/tokens" component={TokensTab} />
      <Route path="/admin/peers" component={PeersTab} />
      <Route path="/admin/webhooks" component={WebhooksTab} />
      <Route path="/admin/webhooks/:id">{({ id }) => <DeliveriesPage key={id} id={id} />}</Route>
      <Route path="/admin/audit" component={AuditTab} />
      <Route>
        <Empty title="There is no such admin page">Choose one of the tabs above.</Empty>
      </Route>
    </Switch>
  );
}

function NotAdmin({ callerId }: { callerId: string | undefined }): VNode {
  return (
    <Empty title="This is for admins">
      <p>
        Managing domains, publishers, tokens, peers and webhooks needs the scope <code>admin</code>.{' '}
        {callerId && `${callerId} does not have it. An admin can give it to you with a token or a grant.`}
      </p>
      <p class="row">
        <Link class="button primary" href={signInPath()}>
          Sign in as an admin
        </Link>
      </p>
    </Empty>
  );
}
