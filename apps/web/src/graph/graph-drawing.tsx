import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { Link } from 'wouter-preact';
import { useLoad } from '../data/use-load.js';
import { teamPath } from '../paths.js';
import { Loaded } from '../ui/states.js';
import { counted } from '../ui/words.js';
import type { Drawing } from './layout.js';
import type { Edge } from './selection.js';

/** A drawing shrinks to fit down to this, and beyond it scrolls. */
const MIN_SCALE = 0.65;

/** An arrow leads from a domain to one that it needs. Hovering over a domain highlights its arrows. */
export function GraphDrawing({ edges, focus }: { edges: Edge[]; focus?: string }): VNode {
  const load = useLoad(async () => (await import('./layout.js')).layOut(edges), [edges], { keepsLast: true });
  return <Loaded load={load}>{(drawing) => <Picture drawing={drawing} focus={focus} />}</Loaded>;
}

function Picture({ drawing: { width, height, boxes, arrows }, focus }: { drawing: Drawing; focus?: string }): VNode {
  const [pointedAt, point] = useState<string>();
  const picked = pointedAt ?? focus;
  const frame = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => centreOnPicked(frame.current!), [focus, width, height]);
  return (
    <div ref={frame} class="card graph">
      <svg
        style={{ maxWidth: width, minWidth: width * MIN_SCALE }}
        viewBox={`0 0 ${width} ${height}`}
        role="group"
        aria-label="Dependency graph"
      >
        <marker id="arrow" viewBox="0 0 10 10" refX="9" refY="5" markerWidth="7" markerHeight="7" orient="auto">
          <path d="M0 1L10 5L0 9z" />
        </marker>
        {arrows.map(({ from, to, requirements, path }) => (
          <path key={`${from} ${to}`} d={path} class={`arrow ${from === picked || to === picked ? 'picked' : ''}`}>
            <title>{`${from} needs ${to}: ${counted(requirements, 'requirement')}`}</title>
          </path>
        ))}
        {boxes.map(({ domain, label, x, y, ...size }) => (
          <Link
            key={domain}
            href={teamPath(domain, 'dependencies')}
            class={domain === picked ? 'picked' : undefined}
            aria-label={domain}
            onPointerEnter={() => point(domain)}
            onPointerLeave={() => point(undefined)}
            onFocus={() => point(domain)}
            onBlur={() => point(undefined)}
          >
            <rect x={x - size.width / 2} y={y - size.height / 2} width={size.width} height={size.height} rx="8" />
            <text x={x} y={y}>
              {label}
            </text>
          </Link>
        ))}
      </svg>
    </div>
  );
}

function centreOnPicked(frame: HTMLElement): void {
  const box = frame.querySelector('a.picked')?.getBoundingClientRect();
  if (!box) return;
  const { x, y, width, height } = frame.getBoundingClientRect();
  frame.scrollBy(box.x + (box.width - width) / 2 - x, box.y + (box.height - height) / 2 - y);
}
