export { type CodeExample, codeExamples, sectionText } from './excerpts.js';
