import cluster from 'node:cluster';
import { nameSettingInError } from '../base/errors.js';
import { growYoungGeneration } from '../base/workarounds.js';
import type { Config } from '../config/config.js';
import { openForum } from '../forum.js';
import { email, password } from '../models/forms/fields.js';
import type { Forum } from '../models/forum.js';
import { shellViewer } from '../models/members/viewers.js';
import { hasAdministrator, setUp, setupToken } from '../models/setup/first-admin.js';
import { startServer } from '../server.js';
import { checked } from './running.js';

async function createAdministrator(forum: Forum): Promise<void> {
  const { admin } = forum.config;
  if (!admin || (await hasAdministrator(forum.db.read))) return;
  await setUp(forum, await shellViewer(forum), {
    displayName: 'Admin',
    email: checked('ADMIN_EMAIL', email, admin.email),
    password: checked('ADMIN_PASSWORD', password, admin.password),
  }).catch(nameSettingInError('ADMIN_EMAIL or ADMIN_PASSWORD'));
}

export async function serve(config: Config): Promise<void> {
  const forum = await openForum(config);
  await createAdministrator(forum);
  const stop = await startServer(forum);
  // On PostgreSQL memory is the scarcer of the two, and the young generation stays at its first size.
  if (config.database.dialect === 'sqlite') growYoungGeneration();
  let stopping: Promise<unknown> | undefined;
  for (const signal of ['SIGINT', 'SIGTERM'])
    process.on(signal, () => void (stopping ??= stop().then(() => cluster.worker?.disconnect())));
  if ((cluster.worker?.id ?? 1) > 1) return;

  if (!config.rateLimits) forum.log.warn('RATE_LIMITS is off, which is only for load tests');
  const address = config.origin + config.mount;
  const setup = (await hasAdministrator(forum.db.read))
    ? ''
    : `\nName it and create its administrator with this one-time link:\n${address}/setup?token=${setupToken(forum)}`;
  console.log(`Stoa is serving ${address}/${setup}`);
}
