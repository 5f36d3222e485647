import type { VNode } from 'preact';
import { Link } from 'wouter-preact';
import type { ContentItem, ContentList } from '#client';
import { useLoad } from '../data/use-load.js';
import { useParameters } from '../data/use-parameters.js';
import { capabilityPath } from '../paths.js';
import { Badge } from '../ui/badges.js';
import { Section } from '../ui/page.js';
import { Pager } from '../ui/pager.js';
import { Empty, Loaded } from '../ui/states.js';

/** The pages of a docs entry, the operations of an API, or a library's components. */
export function ContentsList({ id, title, revision }: { id: string; title: string; revision?: number }): VNode {
  const { values, pathWith } = useParameters();
  const query = { id, cursor: values.cursor, tag: values.tag, version: values.version };
  const load = useLoad((client) => client.contents.list(query), [query, revision], { keepsLast: true });
  const everything = <Link href={pathWith({ tag: undefined, version: undefined })}>Show everything</Link>;
  return (
    <Section title={title} aside={load.value ? <Choices list={load.value} /> : Boolean(load.error) && everything}>
      <Loaded load={load}>
        {({ items, next_cursor }) => (
          <>
            {items.length === 0 ? (
              <Empty title="Nothing is listed here">{everything}</Empty>
            ) : (
              <ul class="list">
                {items.map((item) => (
                  <Item key={item.id} item={item} />
                ))}
              </ul>
            )}
            <Pager next={next_cursor} />
          </>
        )}
      </Loaded>
    </Section>
  );
}

function Choices({ list: { version, versions = [], tags = [] } }: { list: ContentList }): VNode {
  const { values, replace } = useParameters();
  return (
    <div class="row">
      {versions.length > 1 && (
        <select
          aria-label="Version"
          value={version}
          onChange={({ currentTarget }) => replace({ version: currentTarget.value, tag: undefined })}
        >
          {versions.map((each) => (
            <option key={each} value={each}>
              {each}
            </option>
          ))}
        </select>
      )}
      {tags.length > 0 && (
        <select
          aria-label="Tag"
          value={values.tag ?? ''}
          onChange={({ currentTarget }) => replace({ tag: currentTarget.value })}
        >
          <option value="">All tags</option>
          {tags.map((each) => (
            <option key={each} value={each}>
              {each}
            </option>
          ))}
        </select>
      )}
    </div>
  );
}

function Item({ item: { id, title, description, method, path, folder, deprecated } }: { item: ContentItem }): VNode {
  const note = method ? title : description;
  return (
    <li>
      <p class="row">
        {method && <Badge>{method}</Badge>}
        <Link class="entry-link" href={capabilityPath(id!)}>
          {method ? path : title}
        </Link>
        {folder && <span class="small muted">in {folder}</span>}
        {deprecated && <Badge tone="warn">deprecated</Badge>}
      </p>
      {note && <p class="muted clamp">{note}</p>}
    </li>
  );
}
