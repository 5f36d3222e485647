const PRISMA_CODES = /^P(1001|1002|1008|1017|2024|2028|2037)$/;
const SOCKET_CODES = /^(ECONNREFUSED|ECONNRESET|EPIPE|ETIMEDOUT|ENOTFOUND|EAI_AGAIN|EHOSTUNREACH|ENETUNREACH)$/;
/** Connection faults, exhausted resources, shutdowns, and a primary that became a read-only standby. */
const SQL_STATES = /^(08...|53...|57...|55000|55P03|25006|25P03)$/;
const ADAPTER_KINDS = /^(DatabaseNotReachable|ConnectionClosed|SocketTimeout|TooManyConnections)$/;
/** `pg` gives these errors no code, so they are recognised by their messages. */
const DRIVER_MESSAGES = /Connection terminated|timeout exceeded|timeout expired|is not queryable/;

interface DriverError {
  code?: string;
  originalCode?: string;
  kind?: string;
  message?: string;
  cause?: unknown;
  meta?: { driverAdapterError?: unknown };
}

/** Whether a failure means that the database is away, so that trying again later can help. */
export function isOutage(thrown: unknown): boolean {
  if (typeof thrown !== 'object' || thrown === null) return false;
  const { code = '', originalCode = code, kind = '', message = '', cause, meta } = thrown as DriverError;
  return (
    PRISMA_CODES.test(code) ||
    SOCKET_CODES.test(code) ||
    SQL_STATES.test(originalCode) ||
    ADAPTER_KINDS.test(kind) ||
    DRIVER_MESSAGES.test(message) ||
    isOutage(meta?.driverAdapterError ?? cause)
  );
}
