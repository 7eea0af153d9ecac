// Errors are told apart by their type and code. Their words can quote a member, or another server.

/** A connection to the database failed. The driver says so in plain errors, as a mail server's would. */
export class ConnectionFailure extends Error {
  constructor(cause: Error) {
    super('The connection to the database failed', { cause });
  }
}

/** SQLite's, PostgreSQL's and Prisma's codes for a database that is locked, full, failing or out of reach. */
const OUTAGE_CODE =
  /^(SQLITE_(BUSY|FULL|IOERR|CANTOPEN|READONLY)\w*|08\w{3}|25P03|53\d00|55P03|57P0\d|58030|P(100[128]|1017|2024|2028|2037))$/;

const OUTAGE_KINDS = ['DatabaseNotReachable', 'ConnectionClosed', 'SocketTimeout'];

interface DriverError extends Error {
  code?: string;
  /** Where Prisma puts its adapter's error, and the adapter the driver's. */
  meta?: { driverAdapterError?: unknown };
  cause?: { kind?: string; originalCode?: string };
}

/** Whether the database failed in a way that trying again later could mend. */
export function isOutage(error: unknown): boolean {
  if (error instanceof ConnectionFailure) return true;
  if (!(error instanceof Error)) return false;
  const { code = '', meta, cause } = error as DriverError;
  return (
    OUTAGE_CODE.test(code) ||
    OUTAGE_CODE.test(cause?.originalCode ?? '') ||
    OUTAGE_KINDS.includes(cause?.kind ?? '') ||
    isOutage(meta?.driverAdapterError)
  );
}
