/** What the drivers and Prisma say when the database is locked, full, failing or out of reach. */
const OUTAGE =
  /SQLITE_(BUSY|FULL|IOERR|CANTOPEN|READONLY)|database (is locked|or disk is full)|disk I\/O error|\bP(100[128]|1017|2024|2028|2037)\b|\b(08\d{3}|53\d00|55P03|57P0\d|58030)\b|ECONN(REFUSED|RESET)|ETIMEDOUT|E(HOST|NET)UNREACH|DatabaseNotReachable|ConnectionClosed|Connection terminated|Query read timeout|connection error|timeout exceeded when trying to connect/;

/** Whether trying again later could work. Only codes and the driver's own words are read, as a message can quote a member. */
export function isOutage(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  const { code, meta } = error as { code?: unknown; meta?: { driverAdapterError?: unknown } };
  const cause = (error.cause ?? {}) as { kind?: unknown; originalCode?: unknown };
  return (
    OUTAGE.test(
      [code, cause.kind, cause.originalCode, error.message.split('\n').at(-1)]
        .map(String)
        .join(' '),
    ) || isOutage(meta?.driverAdapterError)
  );
}
