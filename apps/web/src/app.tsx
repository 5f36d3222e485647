import type { VNode } from 'preact';
import { Redirect, Route, Router, Switch } from 'wouter-preact';
import { AdminPages } from './admin/admin-pages.js';
import { CapabilityPage } from './capability/capability-page.js';
import { LiveProvider } from './data/live.js';
import { GraphPage } from './graph/graph-page.js';
import { HomePage } from './home/home-page.js';
import { OverviewPage } from './overview/overview-page.js';
import { BASE_PATH } from './paths.js';
import { SessionProvider } from './session/session.js';
import { Shell } from './shell/shell.js';
import { SignInPage } from './sign-in/sign-in-page.js';
import { TeamPages } from './team/team-pages.js';
import { NotFoundPage } from './ui/page.js';

/** A new top-level path must also be in the registry's `web/pages.ts`. */
export function App(): VNode {
  return (
    <Router base={BASE_PATH}>
      <SessionProvider>
        <LiveProvider>
          <Shell>
            <Switch>
              <Route path="/" component={HomePage} />
              <Route path="/teams">
                <Redirect href="/" replace />
              </Route>
              <Route path="/teams/:orgId/*?">{({ orgId }) => <TeamPages key={orgId} orgId={orgId} />}</Route>
              <Route path="/capability" component={CapabilityPage} />
              <Route path="/overview" component={OverviewPage} />
              <Route path="/graph" component={GraphPage} />
              <Route path="/admin/*?" component={AdminPages} />
              <Route path="/sign-in" component={SignInPage} />
              <Route component={NotFoundPage} />
            </Switch>
          </Shell>
        </LiveProvider>
      </SessionProvider>
    </Router>
  );
}
