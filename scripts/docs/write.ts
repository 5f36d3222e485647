import { writeFileSync } from 'node:fs';
import { generatedPages, referenceFile } from './generated-pages.js';

for (const [name, text] of Object.entries(await generatedPages())) writeFileSync(referenceFile(name), text);
