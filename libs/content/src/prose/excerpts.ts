import type { Page } from '#manifest';
import { lineOf, withoutEmpty } from '../data/values.js';
import { blocksOf } from './blocks.js';

export interface CodeExample {
  language?: string;
  title?: string;
  code: string;
}

/** `title="a b"`, `filename=a` or `[a]`, as the common site generators write it after the language. */
const TITLE = /\b(?:title|filename)=(?:"([^"]*)"|'([^']*)'|([^\s}]+))|\[([^\]]+)\]/;

/** A section with its heading and its subsections. `text` is the page's whole file. */
export function sectionText({ sections }: Page, text: string, anchor: string): string | undefined {
  const section = sections.find((each) => each.anchor === anchor);
  if (!section) return undefined;
  const next = sections.find(({ start, level }) => start > section.start && level <= section.level);
  return text.slice(section.start, next?.start).trimEnd();
}

/** The fenced blocks, also those inside lists, quotes and JSX. */
export function codeExamples(markdown: string): CodeExample[] {
  return blocksOf(markdown)
    .filter(({ type, content }) => type === 'fence' && content.trim() !== '')
    .map(({ info, content }) => {
      const label = info.trim().slice(0, 500);
      const language = /^(?:\{ ?\.?)?([a-z][\w+#-]*)(?![\w+#=-])/i.exec(label)?.[1]?.toLowerCase();
      const title = lineOf(TITLE.exec(label)?.slice(1).join(''));
      return { ...withoutEmpty({ language, title }), code: content.replace(/\n$/, '') };
    });
}
