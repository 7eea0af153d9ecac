/** The states of an account. */
export interface Standing {
  pending: boolean;
  disabled: boolean;
  suspendedUntil: Date | null;
  suspensionReason: string;
  expiresAt: Date | null;
  passwordExpired: boolean;
  leftDirectory: boolean;
}

export const STATES = [
  'disabled',
  'suspended',
  'expired',
  'unapproved',
  'not in the directory',
  'password expired',
] as const;

export type State = (typeof STATES)[number];

/** The end of a suspension that has none. */
export const FURTHER_NOTICE = new Date('8888-08-08');

export function isIndefinite(suspendedUntil: Date): boolean {
  return suspendedUntil >= FURTHER_NOTICE;
}

export function statesOf(account: Standing, now: Date): State[] {
  const states: [State, boolean | null][] = [
    ['disabled', account.disabled],
    ['suspended', account.suspendedUntil && account.suspendedUntil > now],
    ['expired', account.expiresAt && account.expiresAt < now],
    ['unapproved', account.pending],
    ['not in the directory', account.leftDirectory],
    ['password expired', account.passwordExpired],
  ];
  return states.filter(([, holds]) => holds).map(([state]) => state);
}

export function isSuspended(account: Standing, now: Date): boolean {
  return statesOf(account, now).includes('suspended');
}

export function isSilenced({ silencedUntil }: { silencedUntil: Date | null }, now: Date): boolean {
  return silencedUntil !== null && silencedUntil > now;
}

/** What keeps this account from logging in and staying logged in, if anything. */
export function loginBlockOf(
  account: Standing,
  now: Date,
): Exclude<State, 'password expired'> | undefined {
  return statesOf(account, now).find((state) => state !== 'password expired');
}
