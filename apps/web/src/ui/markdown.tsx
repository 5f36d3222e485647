import type { VNode } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import type { markdownNodes, MarkdownOptions } from './markdown-nodes.js';
import { Loading } from './states.js';

let render: typeof markdownNodes | undefined;

/** A team's Markdown. The parser is fetched on first use; if that fails, the text is shown as written. */
export function Markdown({ text, level, title, pathOf }: MarkdownOptions & { text: string }): VNode {
  const [hasTried, setTried] = useState(render !== undefined);
  useEffect(() => {
    if (hasTried) return;
    void import('./markdown-nodes.js')
      .then((module) => (render = module.markdownNodes))
      .catch(() => undefined)
      .finally(() => setTried(true));
  }, []);
  const nodes = useMemo(() => render?.(text, { level, title, pathOf }), [text, level, title, pathOf, hasTried]);
  if (!hasTried) return <Loading />;
  return <div class="markdown">{nodes ?? <p class="as-written">{text}</p>}</div>;
}
