import type { ComponentChildren, VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { Link } from 'wouter-preact';
import { Empty } from './states.js';

export function useTitle(title: string): void {
  useEffect(() => {
    document.title = `${title} · Frontdesk`;
  }, [title]);
}

interface HeadingProps {
  title: string;
  /** Above the title: links to the pages above this one. */
  breadcrumbs?: ComponentChildren;
  /** Beside the title: badges and buttons. */
  aside?: ComponentChildren;
  /** Under the title. */
  children?: ComponentChildren;
}

/** The top of a page. It also names the browser's tab. */
export function PageHeading({ title, breadcrumbs, aside, children }: HeadingProps): VNode {
  useTitle(title);
  return (
    <header class="page-heading">
      {breadcrumbs && <p class="trail">{breadcrumbs}</p>}
      <div class="row">
        <h1>{title}</h1>
        {aside}
      </div>
      {children && <div class="lead">{children}</div>}
    </header>
  );
}

export function Section({ title, aside, children }: Omit<HeadingProps, 'breadcrumbs'>): VNode {
  return (
    <section class="section">
      <div class="row spread">
        <h2>{title}</h2>
        {aside}
      </div>
      {children}
    </section>
  );
}

export function NotFoundPage(): VNode {
  return (
    <>
      <PageHeading title="No such page" />
      <Empty title="Nothing is at this address">
        Check the link, or <Link href="/">search the catalog</Link>.
      </Empty>
    </>
  );
}
