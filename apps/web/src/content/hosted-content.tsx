import type { VNode } from 'preact';
import { useCallback, useEffect } from 'preact/hooks';
import { Link } from 'wouter-preact';
import type { CapabilityDetail, ContentDetail, ContentItem } from '#client';
import { useLoad } from '../data/use-load.js';
import { useParameters } from '../data/use-parameters.js';
import { capabilityPath } from '../paths.js';
import { CodeBlock } from '../ui/code-block.js';
import { Disclosure } from '../ui/disclosure.js';
import { GrowingList } from '../ui/growing-list.js';
import { Markdown } from '../ui/markdown.js';
import { Section } from '../ui/page.js';
import { Pager } from '../ui/pager.js';
import { Loaded } from '../ui/states.js';
import { counted } from '../ui/words.js';
import { ComponentView } from './component-view.js';
import { ContentsList } from './contents-list.js';
import { filePath, linkPath, PAGE, pageId } from './links.js';
import { OperationView } from './operation-view.js';
import { PackageView } from './package-view.js';

/** Long enough that few texts are cut, since a cut can fall inside a code block. */
const PIECE_LENGTH = 150_000;
const MAX_ITEMS = 1000;
const LIST_TITLES = new Map(Object.entries({ doc: 'Pages', api: 'Operations', component: 'Components' }));

interface ContentProps {
  capability: CapabilityDetail;
  /** The domain's revision. Content reloads only when it changes, since these routes are rate limited. */
  revision?: number;
}

/** What the registry holds of an entry or of one of its parts. */
export function HostedContent(props: ContentProps): VNode {
  const { id, kind, entry } = props.capability;
  const { file } = useParameters().values;
  if (entry !== undefined) return <ContentView {...props} />;
  if (file) return <FileView {...props} file={file} />;
  const title = LIST_TITLES.get(kind);
  if (title) return <ContentsList id={id} title={title} revision={props.revision} />;
  return (
    <>
      <ContentView {...props} />
      {kind !== 'package' && <Files {...props} />}
    </>
  );
}

function ContentView({ capability, revision, file }: ContentProps & { file?: string }): VNode {
  const query = { id: capability.id, file, cursor: useParameters().values.cursor, max_length: PIECE_LENGTH };
  const load = useLoad((client) => client.contents.get(query), [query, revision]);
  return (
    <Loaded load={load}>
      {(content) => {
        if (content.operation) return <OperationView id={content.id} operation={content.operation} />;
        if (content.component) return <ComponentView component={content.component} />;
        const text = <Text capability={capability} revision={revision} content={content} />;
        if (file || capability.entry !== undefined) return text;
        return (
          <>
            {content.package && <PackageView about={content.package} />}
            {content.text && (
              <Section title={capability.kind === 'package' ? 'README' : 'Instructions'}>{text}</Section>
            )}
          </>
        );
      }}
    </Loaded>
  );
}

function Text({ capability, revision, content }: ContentProps & { content: ContentDetail }): VNode {
  const { org_id: orgId, id, kind, name, entry } = capability;
  const { file = '', text = '', next_cursor } = content;
  const isPage = entry !== undefined;
  const page = isPage ? pageId(orgId, entry, file) : undefined;
  const outline = useLoad(
    async (client) => (page ? (await client.contents.list({ id: page, limit: MAX_ITEMS })).items : []),
    [page, revision],
  );
  const pathOf = useCallback(
    (href: string) => {
      const sections = outline.value?.map((item) => item.id!);
      return linkPath(href, { orgId, kind: isPage ? 'doc' : kind, entry: entry ?? name, file, sections });
    },
    [id, file, outline.value],
  );
  // A file that is asked for by name comes with its front matter, which Markdown would garble.
  const isProse = PAGE.test(file) && !text.startsWith('---');
  return (
    <div class="section">
      {kind === 'page' && content.description && <p class="muted">{content.description}</p>}
      {kind === 'page' && outline.value && outline.value.length > 2 && <Outline sections={outline.value} />}
      {isProse ? (
        <div class="card">
          <Markdown text={text} level={isPage ? 2 : 3} title={name} pathOf={pathOf} />
        </div>
      ) : (
        <CodeBlock label="file" code={text} />
      )}
      <Pager next={next_cursor} />
    </div>
  );
}

function Outline({ sections }: { sections: ContentItem[] }): VNode {
  return (
    <Disclosure summary={`On this page: ${counted(sections.length, 'section')}`}>
      {() => (
        <GrowingList class="link-list" items={sections}>
          {({ id, title, level = 2 }) => (
            <Link class={level > 2 ? 'indented' : undefined} href={capabilityPath(id!)}>
              {title}
            </Link>
          )}
        </GrowingList>
      )}
    </Disclosure>
  );
}

function FileView({ file, ...props }: ContentProps & { file: string }): VNode {
  const { id, name } = props.capability;
  // Scroll to the top here: the shell does that only for a new id, and a file has the id of its entry.
  useEffect(() => void scrollTo(0, 0), [file]);
  return (
    <Section title={file} aside={<Link href={capabilityPath(id)}>Back to {name}</Link>}>
      <ContentView {...props} file={file} />
    </Section>
  );
}

function Files({ capability: { id }, revision }: ContentProps): VNode {
  const load = useLoad((client) => client.contents.list({ id, limit: MAX_ITEMS }), [id, revision]);
  return (
    <Loaded load={load}>
      {({ items, total }) => (
        <Section
          title="Files"
          aside={
            total > items.length && (
              <span class="muted">
                The first {items.length} of {total}
              </span>
            )
          }
        >
          <GrowingList items={items} first={10}>
            {({ path = '', size = 0, executable }) => (
              <p class="row spread">
                <Link href={filePath(id, path)}>{path}</Link>
                <span class="small muted">
                  {executable && 'executable, '}
                  {counted(size, 'byte')}
                </span>
              </p>
            )}
          </GrowingList>
        </Section>
      )}
    </Loaded>
  );
}
