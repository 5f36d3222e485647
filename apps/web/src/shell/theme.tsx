import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Icon } from '../ui/icon.js';

type Theme = 'light' | 'dark';

const KEY = 'frontdesk.theme';

export function applyStoredTheme(): void {
  try {
    const kept = localStorage.getItem(KEY);
    if (kept) document.documentElement.dataset.theme = kept;
  } catch {
    // A browser that forbids storage follows the system's theme.
  }
}

export function ThemeSwitch(): VNode {
  const [theme, setTheme] = useState(() => document.documentElement.dataset.theme ?? systemTheme());
  const other: Theme = theme === 'dark' ? 'light' : 'dark';
  function change(): void {
    document.documentElement.dataset.theme = other;
    setTheme(other);
    // Choosing the system's theme goes back to following it.
    if (other === systemTheme()) localStorage.removeItem(KEY);
    else localStorage.setItem(KEY, other);
  }
  return (
    <button class="button small plain" aria-label={`Switch to the ${other} theme`} onClick={change}>
      <Icon name={other === 'dark' ? 'moon' : 'sun'} />
    </button>
  );
}

function systemTheme(): Theme {
  return matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light';
}
