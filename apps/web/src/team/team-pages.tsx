import type { VNode } from 'preact';
import { Link, Route, Switch, useLocation } from 'wouter-preact';
import type { DomainDetail } from '#client';
import { ApprovalsTab } from '../approvals/approvals-tab.js';
import { changesOf } from '../data/live.js';
import { useLoad } from '../data/use-load.js';
import { TeamDependencies } from '../graph/team-dependencies.js';
import { HistoryTab } from '../history/history-tab.js';
import { teamPath } from '../paths.js';
import { ProposalsTab } from '../proposals/proposals-tab.js';
import { speaksFor } from '../session/rights.js';
import { useSession } from '../session/session.js';
import { Badge } from '../ui/badges.js';
import { PageHeading } from '../ui/page.js';
import { Empty, Loaded } from '../ui/states.js';
import { Tabs } from '../ui/tabs.js';
import { DocumentPage } from './documents.js';
import { TeamOffers } from './team-offers.js';

/** A domain's heading and tabs, around whichever of its pages the address names. */
export function TeamPages({ orgId }: { orgId: string }): VNode {
  const load = useLoad((client) => client.domains.get(orgId), [orgId], { live: changesOf(orgId) });
  const domain = load.value;
  return (
    <>
      <PageHeading
        title={orgId}
        breadcrumbs={<Link href="/">Teams</Link>}
        aside={domain && <TeamBadges domain={domain} />}
      >
        {domain?.description}
      </PageHeading>
      <Loaded load={load}>
        {(found) => (
          <>
            <TeamTabs domain={found} />
            <TeamRoutes domain={found} reload={load.reload} />
          </>
        )}
      </Loaded>
    </>
  );
}

function TeamBadges({ domain: { revision, origin } }: { domain: DomainDetail }): VNode {
  if (origin)
    return (
      <Badge tone={origin.stale ? 'warn' : undefined}>
        from {origin.peer}
        {origin.stale && ', stale'}
      </Badge>
    );
  return <Badge>{revision ? `revision ${revision}` : 'nothing published yet'}</Badge>;
}

function TeamTabs({ domain: { org_id, origin } }: { domain: DomainDetail }): VNode {
  const { caller } = useSession();
  const current = useLocation()[0].split('/')[3] ?? '';
  const own = origin ? [] : ['History', 'Proposals', ...(speaksFor(caller, org_id) ? ['Approvals'] : [])];
  const tabs = ['Dependencies', ...own].map((label) => {
    const name = label.toLowerCase();
    return { label, href: teamPath(org_id, name), isCurrent: current === name };
  });
  return (
    <Tabs
      label="Team"
      tabs={[
        { label: 'Capabilities', href: teamPath(org_id), isCurrent: !current || current === 'documents' },
        ...tabs,
      ]}
    />
  );
}

function TeamRoutes({ domain, reload }: { domain: DomainDetail; reload(): void }): VNode {
  return (
    <Switch>
      <Route path="/teams/:team">
        <TeamOffers domain={domain} reload={reload} />
      </Route>
      <Route path="/teams/:team/documents">
        <DocumentPage domain={domain} />
      </Route>
      <Route path="/teams/:team/dependencies">
        <TeamDependencies orgId={domain.org_id} />
      </Route>
      <Route path="/teams/:team/history/:id?">{({ id }) => <HistoryTab domain={domain} revision={id} />}</Route>
      <Route path="/teams/:team/proposals/:id?">{({ id }) => <ProposalsTab domain={domain} id={id} />}</Route>
      <Route path="/teams/:team/approvals/:id?">{({ id }) => <ApprovalsTab domain={domain} id={id} />}</Route>
      <Route>
        <Empty title="This team has no such page">Choose one of the tabs above.</Empty>
      </Route>
    </Switch>
  );
}
