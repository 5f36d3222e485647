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

/** A team's heading and tabs, around whichever of its pages the address names. */
export function TeamPages({ orgId }: { orgId: string }): VNode {
  const load = useLoad((client) => client.domains.get(orgId), [orgId], { live: changesOf(orgId) });
  const team = load.value;
  return (
    <>
      <PageHeading title={orgId} trail={<Link href="/">Teams</Link>} aside={team && <TeamBadges team={team} />}>
        {team?.description}
      </PageHeading>
      <Loaded load={load}>
        {(found) => (
          <>
            <TeamTabs team={found} />
            <TeamRoutes team={found} reload={load.reload} />
          </>
        )}
      </Loaded>
    </>
  );
}

function TeamBadges({ team: { revision, origin } }: { team: DomainDetail }): VNode {
  if (origin)
    return (
      <Badge tone={origin.stale ? 'warn' : undefined}>
        from {origin.peer}
        {origin.stale && ', stale'}
      </Badge>
    );
  return <Badge>{revision ? `revision ${revision}` : 'nothing published yet'}</Badge>;
}

function TeamTabs({ team: { org_id, origin } }: { team: DomainDetail }): VNode {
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

function TeamRoutes({ team, reload }: { team: DomainDetail; reload(): void }): VNode {
  return (
    <Switch>
      <Route path="/teams/:team">
        <TeamOffers team={team} reload={reload} />
      </Route>
      <Route path="/teams/:team/documents">
        <DocumentPage team={team} />
      </Route>
      <Route path="/teams/:team/dependencies">
        <TeamDependencies orgId={team.org_id} />
      </Route>
      <Route path="/teams/:team/history/:id?">{({ id }) => <HistoryTab team={team} revision={id} />}</Route>
      <Route path="/teams/:team/proposals/:id?">{({ id }) => <ProposalsTab team={team} id={id} />}</Route>
      <Route path="/teams/:team/approvals/:id?">{({ id }) => <ApprovalsTab team={team} id={id} />}</Route>
      <Route>
        <Empty title="This team has no such page">Choose one of the tabs above.</Empty>
      </Route>
    </Switch>
  );
}
