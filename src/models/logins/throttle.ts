import pLimit from 'p-limit';
import type { Viewer } from '../../access/viewer.js';
import { digest } from '../../base/digest.js';
import { say } from '../../base/message.js';
import { Refusal, tryLater } from '../../base/refusal.js';
import { after, HOUR, MINUTE, SECOND } from '../../base/time.js';
import { typedHandle } from '../../content/text.js';
import type { Prisma, Transaction } from '../../db/database.js';
import { recordAudit } from '../audit/recording.js';
import type { Forum } from '../forum.js';
import { networkOf, tooOften } from '../rate-limits.js';
import { checkCaptcha, type CaptchaResponse } from './captcha.js';

const FREE_FAILURES = 5;
/** The way round the CAPTCHA for someone who cannot see it. */
const CAPTCHA_WAIT = 5 * MINUTE;
const SCRIPT_WAIT = MINUTE;
const MEMORY = 2 * HOUR;
const LONGEST_QUEUE = 100;

/** How long after the nth failure the next try must wait. */
function pauseAfter({ key, count }: Prisma.FailureModel): number {
  // Only someone who is half in already can fail under a member's own key, and they get no CAPTCHA.
  if (key.startsWith('member:'))
    return count < FREE_FAILURES ? 0 : Math.min(HOUR, MINUTE * 2 ** (count - FREE_FAILURES));
  // A stranger can cause these, so they stay short.
  return count < 2 * FREE_FAILURES
    ? 0
    : Math.min(MINUTE, 5 * SECOND * 2 ** (count - 2 * FREE_FAILURES));
}

export interface Guess {
  /** The counters that a failure adds to. */
  keys: string[];
  /** For the audit log: the method, and whose account was tried. */
  detail: string;
  subject?: Prisma.MemberWhereUniqueInput;
  /** Given by a method that offers a CAPTCHA. */
  captcha?: CaptchaResponse;
  /** A script cannot solve one, and waits a little instead. */
  isScript?: boolean;
}

export function addressKey(viewer: Viewer): string {
  return `address:${networkOf(viewer.address)}`;
}

export function nameKey(username: string): string {
  return `name:${digest(typedHandle(username))}`;
}

/** For a browser that is known to this member by its mark. */
export function browserKey(memberId: number, mark: string): string {
  return `browser:${memberId}:${digest(mark)}`;
}

/** The milliseconds for which tries under these keys are refused, and for which they need a CAPTCHA. */
export async function throttleStateOf(
  forum: Forum,
  keys: string[],
): Promise<{ pause: number; captcha: number }> {
  const where = { key: { in: keys }, lastAt: { gt: after(forum.now(), -MEMORY) } };
  const failures = forum.config.rateLimits ? await forum.db.read.failure.findMany({ where }) : [];
  const longest = (length: (failure: Prisma.FailureModel) => number) =>
    Math.max(
      0,
      ...failures.map(
        (failure) =>
          length(failure) && failure.lastAt.getTime() + length(failure) - forum.now().getTime(),
      ),
    );
  return {
    pause: longest(pauseAfter),
    captcha: longest(({ count }) => (count < FREE_FAILURES ? 0 : CAPTCHA_WAIT)),
  };
}

async function countFailure(forum: Forum, tx: Transaction, keys: string[]): Promise<void> {
  const lastAt = forum.now();
  await tx.failure.deleteMany({
    where: { key: { in: keys }, lastAt: { lte: after(lastAt, -MEMORY) } },
  });
  for (const key of keys) {
    await tx.failure.upsert({
      where: { key },
      create: { key, count: 1, lastAt },
      update: { count: { increment: 1 }, lastAt },
    });
  }
}

async function forgive(forum: Forum, keys: string[]): Promise<void> {
  const where = { key: { in: keys } };
  if (await forum.db.read.failure.count({ where }))
    await forum.db.write((tx) => tx.failure.deleteMany({ where }));
}

/**
 * For a password that was reset. The viewer's address is forgiven only as many failures as were aimed
 * at this account, and none at a second factor is, or resets would make guessing free.
 */
export async function forgiveMember(tx: Transaction, viewer: Viewer, id: number): Promise<void> {
  const member = await tx.member.findUniqueOrThrow({ where: { id } });
  const names = [member.handle, member.email, member.loginName].flatMap((name) =>
    name ? nameKey(name) : [],
  );
  const byName = { key: { in: names } };
  const aimed =
    (await tx.failure.aggregate({ where: byName, _sum: { count: true } }))._sum.count ?? 0;
  const key = addressKey(viewer);
  await tx.failure.updateMany({ where: { key }, data: { count: { decrement: aimed } } });
  await tx.failure.deleteMany({
    where: {
      OR: [
        byName,
        { key, count: { lte: 0 } },
        { key: { startsWith: `browser:${id}:` } },
        ...(member.hasSecondFactor ? [] : [{ key: `member:${id}` }]),
      ],
    },
  });
}

/** The typed name is not recorded, as people type their password there. */
export function recordFailure(
  forum: Forum,
  viewer: Viewer,
  { keys, detail, subject }: Guess,
): Promise<void> {
  return forum.db.write(async (tx) => {
    await countFailure(forum, tx, keys);
    const member =
      subject && (await tx.member.findUnique({ where: subject, select: { id: true } }));
    await recordAudit(forum, tx, viewer, 'login.failed', { memberId: member?.id, detail });
  });
}

/** Guesses take turns, so that a burst of them cannot all pass before the first is counted. */
const inTurn = pLimit(1);

/** For a guess that another server judges. It is counted first, so it need not keep its turn while it waits. */
export async function countedFirst(
  forum: Forum,
  key: string,
  isRight: () => Promise<boolean>,
): Promise<boolean> {
  await inTurn(async () => {
    const { pause } = await throttleStateOf(forum, [key]);
    if (pause) throw tooOften(pause);
    await forum.db.write((tx) => countFailure(forum, tx, [key]));
  });
  if (!(await isRight())) return false;
  await forgive(forum, [key]);
  return true;
}

/**
 * Runs `check`, which gives nothing for a wrong guess, unless there have been too many of those.
 * A wrong one then goes to `askElsewhere`, out of turn, so that a slow server holds up nobody else.
 */
export async function throttled<T>(
  forum: Forum,
  viewer: Viewer,
  guess: Guess,
  check: () => Promise<T | undefined>,
  askElsewhere?: () => Promise<T | undefined>,
): Promise<T | undefined> {
  if (inTurn.pendingCount >= LONGEST_QUEUE)
    throw tryLater(say('Many people are logging in just now. Try again in a minute.'), MINUTE);
  // An address is not forgiven, or a guesser could clear it by logging in to an account of their own.
  const own = guess.keys.filter((key) => key !== addressKey(viewer));
  const here = await inTurn(async () => {
    const { pause, captcha } = await throttleStateOf(forum, guess.keys);
    const wait = Math.max(pause, guess.isScript ? captcha - CAPTCHA_WAIT + SCRIPT_WAIT : 0);
    if (wait) throw tooOften(wait);
    if (captcha && guess.captcha) await checkCaptcha(forum, viewer, guess.captcha);
    const result = await check();
    if (result !== undefined) await forgive(forum, own);
    else if (askElsewhere) await forum.db.write((tx) => countFailure(forum, tx, own));
    else await recordFailure(forum, viewer, guess);
    return result;
  });
  if (here !== undefined || !askElsewhere) return here;

  const rest = { ...guess, keys: guess.keys.filter((key) => !own.includes(key)) };
  const there = await askElsewhere().catch(async (error: unknown) => {
    // An outage must not make guesses at the forum's own passwords free.
    const isOutage = error instanceof Refusal && error.status === 503;
    if (
      isOutage &&
      guess.subject &&
      (await forum.db.read.password.count({ where: { member: guess.subject } }))
    )
      await recordFailure(forum, viewer, rest);
    throw error;
  });
  await (there === undefined ? recordFailure(forum, viewer, rest) : forgive(forum, own));
  return there;
}
