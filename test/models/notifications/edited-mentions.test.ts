import { expect, test } from 'vitest';
import { startForum } from '../../support/forum.js';
import { startSmtp } from '../../support/smtp.js';

test('notifications follow a mention that is edited in or out', async () => {
  const smtp = await startSmtp();
  const { member, script, announce, db } = await startForum(smtp.env);
  const [ann, bob, cat, mod] = [
    await member('Ann'),
    await member('Bob'),
    await member('Cat'),
    await member('Mod', 'MODERATOR'),
  ];
  const thread = await bob.startThread();
  const { postId } = await ann.reply(thread, 'Hello');
  async function inboxes() {
    await announce();
    await expect.poll(() => db.outbox.count()).toBe(0);
    const kinds = async (reader) =>
      (await (await script(reader)).all('/notifications')).map(({ kind, isRead }) =>
        isRead ? `read ${kind}` : kind,
      );
    return [await kinds(bob), await kinds(cat)];
  }
  async function edited(body, editor = ann, id = postId) {
    await editor.submit(`/posts/${id}/edit`, 'Save', { body });
    return inboxes();
  }
  await inboxes();
  await bob.get(thread.path);

  expect(await edited('Hello @bob @cat')).toEqual([['mention', 'read reply'], ['mention']]);
  expect(await edited('Hello, @bob and @cat')).toEqual([['mention', 'read reply'], ['mention']]);
  const ids = smtp.inbox
    .filter(({ to, subject }) => to.text === bob.email && subject.includes('A thread'))
    .map(({ messageId }) => messageId);
  expect([ids.length, new Set(ids).size]).toEqual([2, 2]);
  expect(await edited('Hello @bob', mod)).toEqual([['mention', 'read reply'], []]);
  expect(await edited('Hello')).toEqual([['read reply'], []]);

  // A watcher would have heard of the reply anyway.
  const later = await ann.reply(thread, 'Again, @bob');
  expect((await inboxes())[0]).toEqual(['mention', 'read reply']);
  expect((await edited('Again', ann, later.postId))[0]).toEqual(['reply', 'read reply']);
});
