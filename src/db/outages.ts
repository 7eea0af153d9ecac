// Errors are told apart by their type and code. Their words can quote a member, or another server.

/** A connection to the database failed. The driver says so in plain errors, as a mail server's would. */
export class ConnectionFailure extends Error {
  constructor(cause: Error) {
    super('The connection to the database failed', { cause });
  }
}

/** What came after the end would be committed alone. */
export class TransactionClosed extends Error {
  override message = 'Transaction already closed';
}

/** This process's own earlier writes kept the lock for too long. */
export class LockTimeout extends Error {
  override message = 'The write lock was not free in time';
}

const OWN_OUTAGES = [ConnectionFailure, TransactionClosed, LockTimeout];

/** SQLite's and PostgreSQL's codes for a database that is locked, full, failing or out of reach, and Prisma's for an overdue transaction. */
const OUTAGE_CODE =
  /^(SQLITE_(BUSY|FULL|IOERR|CANTOPEN|READONLY)\w*|08\w{3}|25P03|53\d00|55P03|57P0\d|58030|P2028)$/;

/** Whether the database failed in a way that trying again later could mend. */
export function isOutage(error: unknown): boolean {
  if (OWN_OUTAGES.some((type) => error instanceof type)) return true;
  return error instanceof Error && 'code' in error && OUTAGE_CODE.test(String(error.code));
}
