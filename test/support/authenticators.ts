import { createHash, generateKeyPairSync, randomBytes, sign } from 'node:crypto';
import { isoCBOR } from '@simplewebauthn/server/helpers';
import { TOTP } from 'otpauth';

/** Turns the second factor on. `next()` moves the forum's clock a step and gives that step's code. */
export async function enrol({ forum, travel }, visitor) {
  const form = await visitor.get('/preferences/second-factor');
  const totp = new TOTP({ secret: form.texts('main code')[0] });
  const next = () => (travel(30_000), totp.generate({ timestamp: forum.now().getTime() }));
  const page = await form.submit('Turn on', { code: next() });
  return { next, page, recoveryCodes: page.texts('.recovery-codes')[0].split(' ') };
}

const sha256 = (data) => createHash('sha256').update(data).digest();
const encoded = (bytes) => Buffer.from(bytes).toString('base64url');
const optionsOn = (page) => JSON.parse(page.$('[data-passkey]').attr('data-passkey'));

/** A passkey in software, for tests without a browser. */
export function softwarePasskey(origin) {
  const id = randomBytes(16);
  const { publicKey, privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const header = (flags) =>
    Buffer.concat([sha256(new URL(origin).hostname), Buffer.from([flags, 0, 0, 0, 0])]);
  const clientData = (type, page, from) =>
    JSON.stringify({ type, origin: from, challenge: optionsOn(page).challenge });
  const credential = (response) =>
    JSON.stringify({ id: encoded(id), rawId: encoded(id), type: 'public-key', response });

  return {
    async register(visitor, name = 'Laptop') {
      const page = await visitor.get('/preferences/passkeys');
      const [x, y] = ['x', 'y'].map((axis) =>
        Buffer.from(publicKey.export({ format: 'jwk' })[axis], 'base64url'),
      );
      const key = isoCBOR.encode(
        new Map([
          [1, 2],
          [3, -7],
          [-1, 1],
          [-2, x],
          [-3, y],
        ]),
      );
      const authData = Buffer.concat([
        header(0x45),
        Buffer.alloc(16),
        Buffer.from([0, id.length]),
        id,
        key,
      ]);
      const attestation = isoCBOR.encode(
        new Map(Object.entries({ fmt: 'none', attStmt: new Map(), authData })),
      );
      const response = {
        clientDataJSON: encoded(clientData('webauthn.create', page, origin)),
        attestationObject: encoded(attestation),
      };
      return page.submit('Add a passkey', { name, credential: credential(response) });
    },

    answer(page, { from = origin, flags = 0x05 } = {}) {
      const data = clientData('webauthn.get', page, from);
      const signature = sign('sha256', Buffer.concat([header(flags), sha256(data)]), privateKey);
      return credential({
        clientDataJSON: encoded(data),
        authenticatorData: encoded(header(flags)),
        signature: encoded(signature),
      });
    },

    async logIn(visitor, changes) {
      const page = await visitor.get('/login');
      return page.submit('Log in with a passkey', { credential: this.answer(page, changes) });
    },
  };
}
