import { once } from 'node:events';
import { get, type IncomingMessage } from 'node:http';
import { get as getSecurely } from 'node:https';
import { nameSettingInError } from '../base/errors.js';
import { SECOND } from '../base/time.js';
import { loadConfig } from '../config/config.js';

const ANY_ADDRESS = ['0.0.0.0', '::'];

/** For a container's health check: asks the server on this machine, and opens no database. */
export async function checkHealth(): Promise<void> {
  const { host, port, mount, tls } = loadConfig();
  const request = (tls ? getSecurely : get)({
    host: ANY_ADDRESS.includes(host) ? '127.0.0.1' : host,
    port,
    path: `${mount}/healthz`,
    signal: AbortSignal.timeout(10 * SECOND),
    // The certificate is for the public name, and nothing is sent.
    rejectUnauthorized: false,
  });
  const [response] = (await once(request, 'response').catch(
    nameSettingInError('The forum does not answer on HOST and PORT'),
  )) as [IncomingMessage];
  response.destroy();
  if (response.statusCode !== 200)
    throw new Error(`The forum answers ${response.statusCode ?? 0}. Run "stoa doctor"`);
  console.log('The forum is healthy.');
}
