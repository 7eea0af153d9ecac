import { z } from 'zod';
import { sign } from '../base/digest.js';
import { SECOND } from '../base/time.js';
import { id } from '../models/forms/fields.js';
import { type Forum, publicUrl } from '../models/forum.js';
import { API_ROOT } from '../web/api/endpoint.js';

export const ACCESS_TOKEN_SECONDS = 15 * 60;
const ALGORITHM = 'HS256';

const claims = z.object({ sub: id(), sid: id() });
const keyOf = ({ config }: Forum): Buffer =>
  Buffer.from(sign(config.secret, 'access tokens'), 'base64url');

export async function signAccessToken(
  forum: Forum,
  memberId: number,
  deviceId: number,
): Promise<string> {
  const { SignJWT } = await import('jose');
  const now = Math.floor(forum.now().getTime() / SECOND);
  return new SignJWT({ sub: String(memberId), sid: String(deviceId) })
    .setProtectedHeader({ alg: ALGORITHM, typ: 'at+jwt' })
    .setIssuer(publicUrl(forum, '/'))
    .setAudience(publicUrl(forum, API_ROOT))
    .setIssuedAt(now)
    .setExpirationTime(now + ACCESS_TOKEN_SECONDS)
    .sign(keyOf(forum));
}

/** Says only that we signed it and when. Whether its login still stands is for the database. */
export async function readAccessToken(
  forum: Forum,
  token: string,
): Promise<{ memberId: number; deviceId: number } | 'expired' | undefined> {
  const { errors, jwtVerify } = await import('jose');
  try {
    const { payload } = await jwtVerify(token, keyOf(forum), {
      algorithms: [ALGORITHM],
      typ: 'at+jwt',
      issuer: publicUrl(forum, '/'),
      audience: publicUrl(forum, API_ROOT),
      requiredClaims: ['exp'],
      currentDate: forum.now(),
    });
    const { sub, sid } = claims.parse(payload);
    return { memberId: sub, deviceId: sid };
  } catch (error) {
    return error instanceof errors.JWTExpired ? 'expired' : undefined;
  }
}
