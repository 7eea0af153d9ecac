import { readFileSync } from 'node:fs';
import { createSecureContext } from 'node:tls';
import { withSettingName } from '../base/errors.js';

export interface KeyPair {
  cert: Buffer;
  key: Buffer;
}

/** From the files that `PREFIX_CERT` and `PREFIX_KEY` name. */
export function readKeyPair(
  prefix: string,
  certFile?: string,
  keyFile?: string,
): KeyPair | undefined {
  if (!certFile || !keyFile) return undefined;
  const cert = withSettingName(`${prefix}_CERT`, () => readFileSync(certFile));
  const key = withSettingName(`${prefix}_KEY`, () => readFileSync(keyFile));
  withSettingName(`${prefix}_CERT and ${prefix}_KEY must be a matching PEM pair`, () =>
    createSecureContext({ cert, key }),
  );
  return { cert, key };
}
