import { Fragment, type VNode } from 'preact';
import { Link, Redirect } from 'wouter-preact';
import { changesOf } from '../data/live.js';
import { useLoad } from '../data/use-load.js';
import { useParameters } from '../data/use-parameters.js';
import { entryId } from '../ids.js';
import { capabilityPath, teamPath } from '../paths.js';
import { Badge, StatusBadge } from '../ui/badges.js';
import { EntryBadges } from '../ui/entry-badges.js';
import { OriginNotice } from '../ui/origin-notice.js';
import { PageHeading } from '../ui/page.js';
import { Empty, Loaded, Notice } from '../ui/states.js';
import { kindName } from '../ui/words.js';
import { About } from './about.js';
import { Access } from './access.js';
import { loadCapabilityContext, type CapabilityContext } from './capability-context.js';
import { DeprecationNotice } from './references.js';
import { Usage } from './usage.js';

/** Anything that search can find, by its id. */
export function CapabilityPage(): VNode {
  const { id } = useParameters().values;
  if (id && /^domain:./.test(id)) return <Redirect href={capabilityPath(id)} replace />;
  // The key gives each capability fresh state, such as what is unfolded.
  if (id) return <Capability key={id} id={id} />;
  return (
    <>
      <PageHeading title="Capability" />
      <Empty title="This address names no capability">
        <Link href="/">Search the catalog</Link> for one.
      </Empty>
    </>
  );
}

function Capability({ id }: { id: string }): VNode {
  const orgId = /^[^:]+:([^/]+)/.exec(id)?.[1];
  const load = useLoad((client) => loadCapabilityContext(client, id), [id], { live: changesOf(orgId) });
  return (
    <>
      {load.value ? <Heading context={load.value} /> : <PageHeading title="Capability" breadcrumbs={id} />}
      <Loaded load={load}>
        {(context) => (
          <div class="with-sidebar">
            <div class="stack">
              <DeprecationNotice context={context} />
              <OriginNotice origin={context.capability.origin} />
              {context.capability.cross_origin && (
                <Notice tone="warn">
                  Its endpoint is on another origin than that peer. Check it before you send credentials.
                </Notice>
              )}
              <Usage context={context} reload={load.reload} />
            </div>
            <aside class="stack side" aria-label="About this capability">
              <Access context={context} />
              <About context={context} />
            </aside>
          </div>
        )}
      </Loaded>
    </>
  );
}

function Heading({ context }: { context: CapabilityContext }): VNode {
  const { capability, entry, tool } = context;
  const { kind, name, description, status, status_reason, deprecated, annotations } = capability;
  // A page's or a section's description is the start of its text, so showing both would repeat it.
  const isProse = capability.entry !== undefined && (kind === 'page' || kind === 'section');
  const visibility = tool?.visibility && tool.visibility !== 'public' ? tool.visibility : entry?.visibility;
  const badges = (
    <>
      <Badge>{kindName(kind)}</Badge>
      {status && (
        <span class="row" role="status">
          <StatusBadge status={status} reason={status_reason} />
        </span>
      )}
      <EntryBadges of={{ visibility, deprecated, annotations }} />
    </>
  );
  const breadcrumbs = breadcrumbsOf(context).map(([label, path], index) => (
    <Fragment key={path}>
      {index > 0 && ' / '}
      <Link href={path}>{label}</Link>
    </Fragment>
  ));
  return (
    <PageHeading title={name} breadcrumbs={breadcrumbs} aside={badges}>
      {description && !isProse && <p class="as-written">{description}</p>}
    </PageHeading>
  );
}

function breadcrumbsOf({
  capability: { id, org_id, page },
  entry,
}: CapabilityContext): [label: string, path: string][] {
  const breadcrumbs: [string, string][] = [
    ['Teams', '/'],
    [org_id, teamPath(org_id)],
  ];
  if (entry && entryId(org_id, entry) !== id) breadcrumbs.push([entry.name, capabilityPath(entryId(org_id, entry))]);
  if (page !== undefined) breadcrumbs.push([page, capabilityPath(id.replace(/^section:(.*)#[^#]*$/s, 'page:$1'))]);
  return breadcrumbs;
}
