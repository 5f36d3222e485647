export { migrateDatabase } from './migrate-database.js';
export { type RunningRegistry, type StartOptions, startRegistry } from './start-registry.js';
