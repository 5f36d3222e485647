import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useErrorBoundary, useRef } from 'preact/hooks';
import { Link, useLocation } from 'wouter-preact';
import { useParameters } from '../data/use-parameters.js';
import { REGISTRY_URL } from '../paths.js';
import { isAdmin } from '../session/rights.js';
import { useSession } from '../session/session.js';
import { Account, SessionNotice } from '../sign-in/account.js';
import { Icon } from '../ui/icon.js';
import { Failure } from '../ui/states.js';
import { ThemeSwitch } from './theme.js';
import { useFocusAndScroll } from './use-focus-and-scroll.js';
import { useSearchKey } from './use-search-key.js';

/** What every page has around it. */
export function Shell({ children }: { children: ComponentChildren }): VNode {
  const [path] = useLocation();
  const { id, cursor } = useParameters().values;
  const view = JSON.stringify([path, id, cursor]);
  const main = useRef<HTMLElement>(null);
  useFocusAndScroll(view, main);

  return (
    <>
      <a class="skip" href="#main">
        Skip to the content
      </a>
      <Header path={path} />
      <main id="main" ref={main} tabIndex={-1}>
        <SessionNotice />
        <Boundary view={view}>{children}</Boundary>
      </main>
      <footer class="site-footer">
        <span>
          Agents connect at <code>{REGISTRY_URL}/mcp</code>
        </span>
        <a href={`${REGISTRY_URL}/llms.txt`}>llms.txt</a>
        <a href={`${REGISTRY_URL}/openapi.json`}>OpenAPI</a>
      </footer>
    </>
  );
}

function Header({ path }: { path: string }): VNode {
  const { caller } = useSession();
  const openSearch = useSearchKey();
  const item = (href: string, label: string, isHere = path.startsWith(href)): VNode => (
    <Link href={href} aria-current={isHere ? 'page' : undefined}>
      {label}
    </Link>
  );
  return (
    <header class="site-header">
      <Link class="brand" href="/">
        <Icon name="bell" />
        Frontdesk
      </Link>
      <nav aria-label="Main">
        {item('/', 'Catalog', /^\/(?:$|teams|capability)/.test(path))}
        {item('/overview', 'Overview')}
        {item('/graph', 'Dependencies')}
        {isAdmin(caller) && item('/admin', 'Admin')}
      </nav>
      <div class="site-tools">
        {path !== '/' && (
          <button class="button small plain" aria-label="Search" aria-keyshortcuts="/" onClick={openSearch}>
            <Icon name="search" />
          </button>
        )}
        <ThemeSwitch />
        <Account />
      </div>
    </header>
  );
}

/** Keeps the header usable when a page cannot be drawn. */
function Boundary({ view, children }: { view: string; children: ComponentChildren }): VNode {
  const [error, reset] = useErrorBoundary((thrown) => reportError(thrown)) as [unknown, () => void];
  useEffect(() => (error ? reset() : undefined), [view]);
  return error ? <Failure error={error} retry={() => location.reload()} /> : <>{children}</>;
}
