export { FrontdeskError } from './platform/errors/frontdesk-error.js';
export { migrateDatabase } from './app/migrate-database.js';
export { type RunningRegistry, type StartOptions, startRegistry } from './app/start-registry.js';
export { exportDatabase, importDatabase } from './operations/backup/direct-transfer.js';
