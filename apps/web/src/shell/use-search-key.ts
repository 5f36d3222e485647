import { useEffect } from 'preact/hooks';
import { useLocation } from 'wouter-preact';

export const SEARCH_BOX_ID = 'search';

/** Makes `/` lead to the search box from any page, and returns what it does. */
export function useSearchKey(): () => void {
  const [, navigate] = useLocation();
  function openSearch(): void {
    if (!document.getElementById(SEARCH_BOX_ID)) navigate('/');
    // After the page is drawn.
    setTimeout(() => document.getElementById(SEARCH_BOX_ID)?.focus());
  }
  useEffect(() => {
    function onKey(event: KeyboardEvent): void {
      const isTyping = (event.target as Element).closest('input, textarea, select, dialog');
      if (event.key !== '/' || event.ctrlKey || event.metaKey || isTyping) return;
      event.preventDefault();
      openSearch();
    }
    document.addEventListener('keydown', onKey);
    return () => document.removeEventListener('keydown', onKey);
  }, []);
  return openSearch;
}
