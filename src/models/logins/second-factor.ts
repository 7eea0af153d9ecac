import { randomBytes } from 'node:crypto';
import { Secret, TOTP } from 'otpauth';
import { renderSVG } from 'uqr';
import { withInherited } from '../../access/rights.js';
import { memberOf, type Account, type Viewer } from '../../access/viewer.js';
import { digest } from '../../base/digest.js';
import { say } from '../../base/message.js';
import { forbidden, invalid } from '../../base/refusal.js';
import { seal, unseal } from '../../base/sealing.js';
import type { Transaction } from '../../db/database.js';
import { recordAudit } from '../audit/recording.js';
import type { Forum } from '../forum.js';
import { demandConfirmed } from '../members/confirmed.js';
import { readSite, type Site } from '../site/site.js';
import { sensitiveChange, staffSensitiveChange } from './sensitive.js';
import { WAYS_IN } from './ways-in.js';

const RECOVERY_CODES = 10;

export function mustHaveSecondFactor({ roles, settings }: Site, { roleIds }: Account): boolean {
  return withInherited(roles, roleIds).some(({ id }) => settings.secondFactorRoleIds.includes(id));
}

export function newSecret(): string {
  return new Secret({ size: 20 }).base32;
}

/** What an authenticator app is given: an address, and the same as a QR code. */
export function enrolment(
  site: Site,
  viewer: Viewer,
  secret: string,
): { uri: string; picture: string } {
  const uri = new TOTP({
    issuer: site.settings.name.replaceAll(':', ' '),
    label: memberOf(viewer).handle,
    secret,
  }).toString();
  return {
    uri,
    picture: `data:image/svg+xml;base64,${btoa(renderSVG(uri, { border: 4, pixelSize: 1 }).replace('<svg', '<svg shape-rendering="crispEdges"'))}`,
  };
}

/** The time step that a code is right for, allowing for a clock that is one step off. */
function stepOf(forum: Forum, secret: string, token: string): number | undefined {
  const [totp, timestamp] = [new TOTP({ secret }), forum.now().getTime()];
  const offset = /^\d{6}$/.test(token) ? totp.validate({ token, timestamp, window: 1 }) : null;
  return offset === null ? undefined : totp.counter({ timestamp }) + offset;
}

/** At 120 bits each, a plain digest is enough to keep them. */
async function replaceRecoveryCodes(tx: Transaction, memberId: number): Promise<string[]> {
  const codes = Array.from(
    { length: RECOVERY_CODES },
    () => Secret.fromHex(randomBytes(15).toString('hex')).base32,
  );
  await tx.recoveryCode.deleteMany({ where: { memberId } });
  await tx.recoveryCode.createMany({
    data: codes.map((code) => ({ memberId, hash: digest(code) })),
  });
  return codes.map((code) => code.toLowerCase().replace(/.{6}(?!$)/g, '$&-'));
}

/** Returns the recovery codes. */
export async function addSecondFactor(
  forum: Forum,
  viewer: Viewer,
  secret: string,
  code: string,
): Promise<string[]> {
  const lastStep = stepOf(forum, secret, code);
  if (!lastStep)
    throw invalid({ code: say('That is not the code. Check that your device’s clock is right.') });
  demandConfirmed(forum, viewer);
  return sensitiveChange(forum, viewer, 'second-factor.added', async (tx, account) => {
    const memberId = account.id;
    await tx.secondFactor.deleteMany({ where: { memberId } });
    await tx.secondFactor.create({
      data: { memberId, secret: seal(forum.config.secret, secret), lastStep },
    });
    await tx.member.update({ where: { id: memberId }, data: { hasSecondFactor: true } });
    return replaceRecoveryCodes(tx, memberId);
  });
}

export function renewRecoveryCodes(forum: Forum, viewer: Viewer): Promise<string[]> {
  return sensitiveChange(
    forum,
    viewer,
    'recovery-codes.renewed',
    async (tx, { id, hasSecondFactor }) => {
      if (!hasSecondFactor)
        throw invalid({ code: say('Turn on two-factor authentication first.') });
      return replaceRecoveryCodes(tx, id);
    },
  );
}

export function countRecoveryCodes(forum: Forum, viewer: Viewer): Promise<number> {
  return forum.db.read.recoveryCode.count({ where: { memberId: memberOf(viewer).id } });
}

const forget = (tx: Transaction, { id }: Account): Promise<void> =>
  WAYS_IN.authenticator.end(tx, { memberId: id });

export function removeSecondFactor(forum: Forum, viewer: Viewer): Promise<void> {
  return sensitiveChange(forum, viewer, 'second-factor.removed', async (tx, account) => {
    if (mustHaveSecondFactor(await readSite(tx), account))
      throw forbidden(say('Your role requires two-factor authentication.'));
    await forget(tx, account);
  });
}

/** For a member who has lost both the app and the recovery codes. */
export function clearSecondFactor(forum: Forum, viewer: Viewer, memberId: number): Promise<void> {
  return staffSensitiveChange(forum, viewer, memberId, 'second-factor.removed', forget);
}

/** Takes an app's code or a recovery code. Neither is good twice. */
export async function consumeSecondFactor(
  forum: Forum,
  tx: Transaction,
  viewer: Viewer,
  memberId: number,
  code: string,
): Promise<boolean> {
  if ((await tx.recoveryCode.deleteMany({ where: { memberId, hash: digest(code) } })).count > 0) {
    await recordAudit(forum, tx, viewer, 'recovery-code.used', { memberId });
    return true;
  }
  const factor = await tx.secondFactor.findUnique({ where: { memberId } });
  if (!factor) return false;
  const secret = unseal(forum.config.secret, factor.secret);
  if (!secret)
    throw forbidden(
      say(
        'The forum’s SECRET has changed, so your app’s codes cannot be checked. Use a recovery code.',
      ),
    );
  const step = stepOf(forum, secret, code) ?? 0;
  if (step > factor.lastStep)
    await tx.secondFactor.update({ where: { memberId }, data: { lastStep: step } });
  return step > factor.lastStep;
}
