import { Fragment, type VNode } from 'preact';
import { Link, Redirect } from 'wouter-preact';
import { changesOf } from '../data/live.js';
import { useLoad } from '../data/use-load.js';
import { useParameters } from '../data/use-parameters.js';
import { entryId } from '../ids.js';
import { capabilityPath, teamPath } from '../paths.js';
import { Badge, StatusBadge } from '../ui/badges.js';
import { Marks } from '../ui/entry-badges.js';
import { OriginNotice } from '../ui/origin-notice.js';
import { PageHeading } from '../ui/page.js';
import { Empty, Loaded, Notice } from '../ui/states.js';
import { kindName } from '../ui/words.js';
import { About } from './about.js';
import { Access } from './access.js';
import { loadSubject, type Subject } from './capability-context.js';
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
  const load = useLoad((client) => loadSubject(client, id), [id], { live: changesOf(orgId) });
  return (
    <>
      {load.value ? <Heading subject={load.value} /> : <PageHeading title="Capability" trail={id} />}
      <Loaded load={load}>
        {(subject) => (
          <div class="with-sidebar">
            <div class="stack">
              <DeprecationNotice subject={subject} />
              <OriginNotice origin={subject.capability.origin} />
              {subject.capability.cross_origin && (
                <Notice tone="warn">
                  Its endpoint is on another origin than that peer. Check it before you send credentials.
                </Notice>
              )}
              <Usage subject={subject} reload={load.reload} />
            </div>
            <aside class="stack side" aria-label="About this capability">
              <Access subject={subject} />
              <About subject={subject} />
            </aside>
          </div>
        )}
      </Loaded>
    </>
  );
}

function Heading({ subject }: { subject: Subject }): VNode {
  const { capability, entry, tool } = subject;
  const { kind, name, description, status, status_reason, deprecated, annotations } = capability;
  // Theirs is the start of the text that follows.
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
      <Marks of={{ visibility, deprecated, annotations }} />
    </>
  );
  const trail = trailOf(subject).map(([label, path], index) => (
    <Fragment key={path}>
      {index > 0 && ' / '}
      <Link href={path}>{label}</Link>
    </Fragment>
  ));
  return (
    <PageHeading title={name} trail={trail} aside={badges}>
      {description && !isProse && <p class="as-written">{description}</p>}
    </PageHeading>
  );
}

function trailOf({ capability: { id, org_id, page }, entry }: Subject): [label: string, path: string][] {
  const trail: [string, string][] = [
    ['Teams', '/'],
    [org_id, teamPath(org_id)],
  ];
  if (entry && entryId(org_id, entry) !== id) trail.push([entry.name, capabilityPath(entryId(org_id, entry))]);
  if (page !== undefined) trail.push([page, capabilityPath(id.replace(/^section:(.*)#[^#]*$/s, 'page:$1'))]);
  return trail;
}
