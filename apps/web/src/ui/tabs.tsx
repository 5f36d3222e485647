import type { VNode } from 'preact';
import { Link } from 'wouter-preact';

export interface Tab {
  label: string;
  href: string;
  isCurrent: boolean;
}

/** Links, so that each tab has its own address. */
export function Tabs({ label, tabs, replace }: { label: string; tabs: Tab[]; replace?: boolean }): VNode {
  return (
    <nav class="tabs" aria-label={label}>
      {tabs.map((tab) => (
        <Link key={tab.href} href={tab.href} replace={replace} aria-current={tab.isCurrent ? 'page' : undefined}>
          {tab.label}
        </Link>
      ))}
    </nav>
  );
}
