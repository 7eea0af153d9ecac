/** An error's words, with those of its cause, which for `fetch` is the part that tells anything. */
export function describeError(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  // The LDAP library often has only a code for a message, and a name that says more.
  const own = /^( ?Code: \w+)?$/.test(error.message) ? error.name : error.message;
  return error.cause instanceof Error ? `${own}: ${describeError(error.cause)}` : own;
}

/** Wraps work that depends on a setting, so that a failure names the setting. */
export function nameSettingInError(name: string): (cause: unknown) => never {
  return (cause) => {
    throw new Error(
      `${name}: ${cause instanceof Error ? cause.message || String((cause as NodeJS.ErrnoException).code) : String(cause)}`,
      {
        cause,
      },
    );
  };
}

export function withSettingName<T>(name: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    return nameSettingInError(name)(error);
  }
}
