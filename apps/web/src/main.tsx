import { render } from 'preact';
import { App } from './app.js';
import { applyKeptTheme } from './shell/theme.js';

applyKeptTheme();
render(<App />, document.getElementById('app')!);
