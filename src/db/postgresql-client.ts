import pg from 'pg';
import { ConnectionFailure } from './outages.js';

/** Cases in which psql would connect, as by default it checks nothing and tries with and without TLS. */
const TLS_ADVICE: [symptom: RegExp, advice: string][] = [
  [
    /SELF_SIGNED_CERT|UNABLE_TO_(VERIFY_LEAF_SIGNATURE|GET_ISSUER_CERT)/,
    'Add sslrootcert=FILE to the URL, naming the certificate of the authority that signed the server’s, or use sslmode=no-verify to encrypt without checking who answers',
  ],
  [
    /ERR_TLS_CERT_ALTNAME_INVALID/,
    'Use a host that the certificate names, or sslmode=verify-ca with sslrootcert=FILE to check only its authority',
  ],
  [/does not support SSL/, 'Turn TLS on at the server, or put sslmode=disable in the URL'],
  [
    /pg_hba\.conf.*(no encryption|SSL off)|SSL required/,
    'If the server takes only TLS, add sslmode=verify-full to the URL',
  ],
];

/** One connection. A failure over TLS says what to change in the URL. */
export async function openClient(config: pg.ClientConfig): Promise<pg.Client> {
  const client = new pg.Client(config);
  // The query in flight reports it too.
  client.on('error', () => undefined);
  await client.connect().catch((cause: unknown) => {
    const { code = '', message } = cause as NodeJS.ErrnoException;
    const advice = TLS_ADVICE.find(([symptom]) => symptom.test(`${code} ${message}`))?.[1];
    throw advice ? new Error(`${message}. ${advice}`, { cause }) : cause;
  });
  return client;
}

export async function withClient<T>(
  config: pg.ClientConfig,
  work: (client: pg.Client) => Promise<T>,
): Promise<T> {
  const client = await openClient(config);
  try {
    return await work(client);
  } finally {
    await client.end();
  }
}

/** For `catch`. What the server answers has a class of its own, and so has a fault in our code. */
export function markConnectionFailure(error: unknown): never {
  const isPlain =
    error instanceof AggregateError || (error instanceof Error && error.constructor === Error);
  throw isPlain ? new ConnectionFailure(error) : error;
}
