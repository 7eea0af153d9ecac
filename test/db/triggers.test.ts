// That the migrations leave exactly the declared triggers is part of `schemaDiff`, which other tests call.

import { expect, test } from 'vitest';
import { schemaDiff } from '../../scripts/schema-diff.js';
import { declaredTriggers } from '../../scripts/triggers.js';
import { openTransfer } from '../../src/db/open-transfer.js';
import { onPostgres } from '../support/environment.js';
import { NO_BACKGROUND, startForum } from '../support/forum.js';

async function run({ config }, script) {
  const db = await openTransfer(config.database, 'write');
  await db.run(script);
  await db.commit();
  await db.close();
}

test('the next migration replaces a trigger that is out of date, and no other', async () => {
  const { forum } = await startForum({}, NO_BACKGROUND);
  const { database } = forum.config;
  const [name, sql] = [...declaredTriggers(database.dialect)].find(([name]) =>
    name.startsWith('Poll_insert'),
  );
  const drop = (name) =>
    onPostgres ? `DROP FUNCTION "${name}" CASCADE;` : `DROP TRIGGER "${name}";`;
  await run(forum, drop(name) + sql.replaceAll(name, 'earlier'));
  expect(await schemaDiff(database)).toBe(`${drop('earlier')}\n\n${sql}`);
});

test('a migration that rebuilds a table leaves every trigger in place', async () => {
  const { forum, member, guest } = await startForum({}, NO_BACKGROUND);
  const ann = await member('Ann');
  const thread = await ann.startThread();
  await run(forum, 'ALTER TABLE "Post" ADD COLUMN "former" TEXT');
  await run(forum, await schemaDiff(forum.config.database));
  expect(await schemaDiff(forum.config.database)).toBe('');
  await guest.get(thread.path);
  await run(forum, `UPDATE "Post" SET "html" = 'Changed'`);
  expect((await guest.get(thread.path)).posts).toEqual(['Changed']);
});
