import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { Link } from 'wouter-preact';

export interface Tab {
  label: string;
  href: string;
  isCurrent: boolean;
}

/** Links, so that each tab has its own address. */
export function Tabs({ label, tabs, replace }: { label: string; tabs: Tab[]; replace?: boolean }): VNode {
  const nav = useRef<HTMLElement>(null);
  // On a phone the row scrolls, and the current tab may lie beyond its edge.
  useLayoutEffect(() => {
    const current = nav.current!.querySelector<HTMLElement>('[aria-current]');
    if (current) nav.current!.scrollLeft = current.offsetLeft + (current.offsetWidth - nav.current!.clientWidth) / 2;
  }, [tabs.findIndex((tab) => tab.isCurrent)]);
  return (
    <nav ref={nav} class="tabs" aria-label={label}>
      {tabs.map((tab) => (
        <Link key={tab.href} href={tab.href} replace={replace} aria-current={tab.isCurrent ? 'page' : undefined}>
          {tab.label}
        </Link>
      ))}
    </nav>
  );
}
