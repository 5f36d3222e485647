import type { VNode } from 'preact';
import type { ContentDetail } from '#client';
import { Disclosure } from '../ui/disclosure.js';
import { Facts } from '../ui/facts.js';
import { GrowingList } from '../ui/growing-list.js';
import { Section } from '../ui/page.js';
import { counted } from '../ui/words.js';

/** It offers no install command: the name alone could fetch a stranger's package from a public registry. */
export function PackageView({ about }: { about: NonNullable<ContentDetail['package']> }): VNode {
  const { ecosystem, name, version, versions, license, keywords, dependencies } = about;
  return (
    <Section title="Package">
      <div class="card stack">
        <Facts
          of={{
            [`Name in ${ecosystem}`]: <code>{name}</code>,
            Version: version,
            'All versions': versions.length > 1 && versions,
            Licence: license,
            Keywords: keywords,
          }}
        />
        {dependencies.length > 0 && (
          <Disclosure summary={counted(dependencies.length, 'dependency', 'dependencies')}>
            {() => (
              <GrowingList class="link-list" items={dependencies}>
                {(each) => (
                  <>
                    <code>{each.name}</code> {each.range}{' '}
                    {each.scope !== 'runtime' && <span class="muted">({each.scope})</span>}
                  </>
                )}
              </GrowingList>
            )}
          </Disclosure>
        )}
      </div>
    </Section>
  );
}
