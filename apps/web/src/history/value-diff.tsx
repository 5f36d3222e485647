import type { ComponentChild, VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { counted } from '../ui/words.js';
import { compareTexts, compareValues } from './compare-values.js';

const FIRST_LINES = 30;
const MORE_LINES = 500;

interface Values {
  before: unknown;
  after: unknown;
}

/** A field before and after: plain values one above the other, lists and objects line by line. */
export function ValueDiff({ before, after }: Values): VNode {
  const isPlain = typeof before !== 'object' && typeof after !== 'object';
  return isPlain ? <TextDiff before={before} after={after} /> : <LineDiff before={before} after={after} />;
}

function TextDiff({ before, after }: Values): VNode {
  const { start, old, now, end } = compareTexts(String(before ?? ''), String(after ?? ''));
  const side = (value: unknown, differing: ComponentChild): VNode => (
    <dd>{value === undefined ? <span class="muted">not set</span> : [start, differing, end]}</dd>
  );
  return (
    <dl class="text-diff">
      <dt>Before</dt>
      {side(before, old && <del>{old}</del>)}
      <dt>After</dt>
      {side(after, now && <ins>{now}</ins>)}
    </dl>
  );
}

function LineDiff({ before, after }: Values): VNode {
  const lines = useMemo(() => compareValues(before, after), [before, after]);
  const [limit, setLimit] = useState(FIRST_LINES);
  return (
    <>
      <pre class="line-diff">
        {lines.slice(0, limit).map(({ type, text }, at) => {
          if (type === 'removed') return <del key={at}>- {text}</del>;
          return type === 'added' ? <ins key={at}>+ {text}</ins> : <span key={at}>{`  ${text}`}</span>;
        })}
      </pre>
      {lines.length > limit && (
        <p>
          <button type="button" class="button small" onClick={() => setLimit(limit + MORE_LINES)}>
            Show {counted(Math.min(lines.length - limit, MORE_LINES), 'more line')}
          </button>
        </p>
      )}
    </>
  );
}
