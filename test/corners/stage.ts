// A copy of a skewed forum with two nodes. The built server is timed. The other, in this process, only makes records.

import { execFileSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { onTestFinished } from 'vitest';
import { serve } from '../../scripts/bench/processes.js';
import { MEMBERS } from '../../scripts/bench/skewed/shape.js';
import { recordsOn, startServices } from '../access/records.js';
import { freshPostgres, scratchFolder } from '../support/environment.js';
import { NO_BACKGROUND, startForum } from '../support/forum.js';
import { REPLY_ADDRESS } from '../support/replies.js';
import { fileWith } from '../support/sources.js';
import { formFiller } from '../web/form-fields.js';

async function copyOf({ DATA_DIR, DATABASE_URL }) {
  const copy = { DATA_DIR: scratchFolder() };
  cpSync(DATA_DIR, copy.DATA_DIR, { recursive: true });
  // Or the server's first commits would wait for the copy to reach the disk.
  execFileSync('sync');
  return DATABASE_URL
    ? {
        ...copy,
        DATABASE_URL: await freshPostgres(`${DATABASE_URL.split('/').at(-1)} STRATEGY FILE_COPY`),
      }
    : copy;
}

/** Two pages exist only with these. No read calls them. */
const furtherLogins = ({ receiver }) => ({
  SAML_METADATA: fileWith('', 'idp.xml'),
  LDAP_URL: `ldap://${new URL(receiver.url).host}`,
  LDAP_BASE: 'dc=example,dc=org',
});

export async function openStage(kept, copy) {
  const services = await startServices();
  const variables = { ...services.env, ...(await copyOf(kept)), REPLY_ADDRESS };
  const site = await startForum(variables, NO_BACKGROUND);
  const server = await serve({ ...site.env, ...(copy === 'reads' && furtherLogins(services)) });
  onTestFinished(server.stop);

  const people = { root: await site.member('Root', 'ADMIN'), guest: site.visitor() };
  for (const name of ['moderator', 'prolific', 'quiet']) {
    people[name] = Object.assign(site.visitor(), { id: MEMBERS[name] });
    await people[name].logIn(name);
  }
  const records = await recordsOn(site, services.receiver, people.root);
  const bystander = await site.member('Bystander');
  return {
    ...services,
    // After the services, whose `env` would name no forum.
    ...site,
    ...records,
    people,
    scriptOf: async (person) =>
      person ? (person.script ??= await site.script(person)) : site.script(),
    server,
    fillForm: await formFiller(site, people.root, records, services),
    bystander: { thread: await bystander.startThread(), script: await site.script(bystander) },
  };
}
