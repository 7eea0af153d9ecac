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
