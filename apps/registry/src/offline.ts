// What works on the database without serving. It has an entry of its own, since the service is slow to load.
export { migrateDatabase } from './app/migrate-database.js';
export { exportDatabase, importDatabase } from './operations/backup/direct-transfer.js';
export { FrontdeskError } from './platform/errors/frontdesk-error.js';
