import type { AuthenticationResponseJSON, RegistrationResponseJSON } from '@simplewebauthn/server';
import { z } from 'zod';
import { memberOf, type Viewer } from '../../access/viewer.js';
import { sign } from '../../base/digest.js';
import { say } from '../../base/message.js';
import { notFound, Refusal } from '../../base/refusal.js';
import { LIMITS } from '../../config/limits.js';
import type { Prisma } from '../../db/database.js';
import { anyText, line } from '../forms/fields.js';
import type { Forum } from '../forum.js';
import { demandConfirmed } from '../members/confirmed.js';
import type { Site } from '../site/site.js';
import { consumeChallenge, issueChallenge } from './challenges.js';
import { demandAnotherWayIn, sensitiveChange } from './sensitive.js';

export const nameForm = z.object({ name: line(LIMITS.passkeyName) });
export const credentialForm = z.object({ credential: anyText });

export const NOT_ACCEPTED = say(
  'That passkey was not accepted. Please try again, or log in another way.',
);

/** Ed25519, ES256 and RS256. */
const ALGORITHMS = [-8, -7, -257];

/** The library checks everything else. */
const credentialJson = z.looseObject({ id: z.base64url().max(1400) });

const library = () => import('@simplewebauthn/server');
const siteId = ({ config }: Forum): string => new URL(config.origin).hostname;

function expectations(forum: Forum, viewer: Viewer) {
  return {
    expectedOrigin: forum.config.origin,
    expectedRPID: siteId(forum),
    expectedChallenge: (challenge: string) =>
      consumeChallenge(forum, viewer, 'passkey', Buffer.from(challenge, 'base64url').toString()),
  };
}

/** The library throws at whatever it does not accept. */
async function judged<T extends { verified: boolean }>(
  verify: () => Promise<T>,
): Promise<(T & { verified: true }) | undefined> {
  const verdict = await verify().catch(() => undefined);
  return verdict?.verified ? (verdict as T & { verified: true }) : undefined;
}

/** For `navigator.credentials.get`. It names no account: the passkey does. */
export function loginOptions(
  forum: Forum,
  viewer: Viewer,
): { challenge: string; rpId: string; userVerification: string } {
  const challenge = Buffer.from(issueChallenge(forum, viewer, 'passkey')).toString('base64url');
  return { challenge, rpId: siteId(forum), userVerification: 'required' };
}

/** For `navigator.credentials.create`. */
export function creationOptions(
  forum: Forum,
  site: Site,
  viewer: Viewer,
  existing: Prisma.PasskeyModel[],
): object {
  const { id, handle, displayName } = memberOf(viewer);
  return {
    challenge: loginOptions(forum, viewer).challenge,
    rp: { id: siteId(forum), name: site.settings.name },
    user: { id: sign(forum.config.secret, `passkey:${id}`), name: handle, displayName },
    pubKeyCredParams: ALGORITHMS.map((alg) => ({ type: 'public-key', alg })),
    excludeCredentials: existing.map(({ credentialId }) => ({
      type: 'public-key',
      id: credentialId,
    })),
    authenticatorSelection: { residentKey: 'required', userVerification: 'required' },
  };
}

export function listPasskeys(forum: Forum, viewer: Viewer): Promise<Prisma.PasskeyModel[]> {
  return forum.db.read.passkey.findMany({
    where: { memberId: memberOf(viewer).id },
    orderBy: { id: 'asc' },
  });
}

export async function addPasskey(
  forum: Forum,
  viewer: Viewer,
  name: string,
  json: string,
): Promise<void> {
  demandConfirmed(forum, viewer);
  const { verifyRegistrationResponse } = await library();
  const verdict = await judged(async () => {
    const response = credentialJson.parse(JSON.parse(json)) as unknown as RegistrationResponseJSON;
    return verifyRegistrationResponse({
      response,
      supportedAlgorithmIDs: ALGORITHMS,
      ...expectations(forum, viewer),
    });
  });
  if (!verdict) throw new Refusal(422, NOT_ACCEPTED);
  const { id: credentialId, publicKey, counter } = verdict.registrationInfo.credential;
  await sensitiveChange(forum, viewer, 'passkey.added', async (tx, { id: memberId }) => {
    if (await tx.passkey.count({ where: { credentialId } })) throw new Refusal(422, NOT_ACCEPTED);
    await tx.passkey.create({
      data: { memberId, credentialId, name, publicKey, counter, createdAt: forum.now() },
    });
  });
}

/** The id of the member whose passkey signed this, if one did. */
export async function checkPasskey(
  forum: Forum,
  viewer: Viewer,
  json: string,
): Promise<number | undefined> {
  const { verifyAuthenticationResponse } = await library();
  const verdict = await judged(async () => {
    const response = credentialJson.parse(
      JSON.parse(json),
    ) as unknown as AuthenticationResponseJSON;
    const { publicKey, counter } = await forum.db.read.passkey.findUniqueOrThrow({
      where: { credentialId: response.id },
    });
    const credential = { id: response.id, publicKey, counter: Number(counter) };
    return verifyAuthenticationResponse({ response, credential, ...expectations(forum, viewer) });
  });
  if (!verdict) return undefined;
  const { credentialID: credentialId, newCounter: counter } = verdict.authenticationInfo;
  const [passkey] = await forum.db.write((tx) =>
    tx.passkey.updateManyAndReturn({
      where: { credentialId },
      data: { counter, usedAt: forum.now() },
    }),
  );
  return passkey?.memberId;
}

export async function renamePasskey(
  forum: Forum,
  viewer: Viewer,
  id: number,
  data: z.infer<typeof nameForm>,
): Promise<void> {
  const { count } = await forum.db.write((tx) =>
    tx.passkey.updateMany({ where: { id, memberId: memberOf(viewer).id }, data }),
  );
  if (count === 0) throw notFound();
}

export function removePasskey(forum: Forum, viewer: Viewer, id: number): Promise<void> {
  return sensitiveChange(forum, viewer, 'passkey.removed', async (tx, { id: memberId }) => {
    if ((await tx.passkey.deleteMany({ where: { id, memberId } })).count === 0) throw notFound();
    await demandAnotherWayIn(forum, tx, memberId);
  });
}
