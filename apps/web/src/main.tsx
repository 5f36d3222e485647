import { render } from 'preact';
import { App } from './app.js';
import { applyStoredTheme } from './shell/theme.js';

// The browser resolves a relative icon again at each new address, where it would lead elsewhere.
const icon = document.querySelector<HTMLLinkElement>('link[rel=icon]')!;
icon.setAttribute('href', icon.href);
applyStoredTheme();
render(<App />, document.getElementById('app')!);
