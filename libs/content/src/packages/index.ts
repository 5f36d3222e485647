export { readPackage } from './read-package.js';
