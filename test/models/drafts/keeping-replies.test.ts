import { expect, test } from 'vitest';
import { startForum } from '../../support/forum.js';
import { PASSWORD } from '../../support/visitor.js';

async function withReply() {
  const site = await startForum();
  const [ann, mod] = [await site.member('Ann'), await site.member('Mod', 'MODERATOR')];
  await ann.submit('/threads/new', 'Start thread', {
    title: 'Ale',
    body: 'Which?',
    pollQuestion: 'Ale?',
    pollOptions: 'Yes\nNo',
  });
  const thread = { id: 1, path: '/threads/1-ale' };
  await ann.reply(thread, 'This');
  return {
    ...site,
    ann,
    mod,
    thread,
    typed: { body: 'Half a\nthought', files: new File(['x'], 'notes.txt') },
  };
}

test.each([
  'Like',
  'Bookmark',
  'Mark as answer',
  'Vote',
  'Mute: tell me of nothing',
  'Pin',
  'Lock',
  'Reply',
  'Quote',
])(
  'without JavaScript, %s keeps the text and the file of the reply that is being written',
  async (label) => {
    const { mod, guest, thread, typed } = await withReply();
    const page = await mod.submit(thread.path, label, { ...typed, optionIds: 1 });
    expect([page.status, page.field('body')]).toEqual([200, expect.stringContaining(typed.body)]);
    await page.submit('Post reply');
    const result = await guest.get(thread.path);
    expect([result.posts.length, result.texts('#post-3 .attachments a')]).toEqual([
      3,
      ['notes.txt'],
    ]);
    expect((await mod.get(thread.path)).field('body')).toBe('');
  },
);

test('Quote adds to what was typed', async () => {
  const { mod, thread } = await withReply();
  expect((await mod.submit(thread.path, 'Quote', { body: 'Well' }, '#post-2')).field('body')).toBe(
    'Well\n\n> [Ann wrote:](/posts/2)\n>\n> This\n\n',
  );
});

test('the text outlasts a refused file, a refused action, and a thread that has closed', async () => {
  const { member, mod, thread } = await withReply();
  const bob = await member('Bob');
  const refusedFile = await bob.submit(thread.path, 'Like', {
    body: 'One',
    files: new File(['x'], 'a.exe'),
  });
  expect([
    refusedFile.field('body'),
    refusedFile.error('files'),
    refusedFile.offers('Unlike'),
  ]).toEqual(['One', expect.stringContaining('a.exe'), true]);

  expect((await refusedFile.submit('Vote', { body: 'Two' })).message).toBe(
    'Choose an option first.',
  );
  const page = await bob.get(thread.path);
  expect(page.field('body')).toBe('Two');
  await mod.post('/threads/1/lock');
  expect((await page.submit('Unlike', { body: 'Three' })).texts('.unsent textarea')).toEqual([
    'Three',
  ]);
});

test('a poll and the attached files wait for someone whose session has ended', async () => {
  const { forum, ann, typed } = await withReply();
  const form = await ann.submit('/threads/new', 'Preview', {
    ...typed,
    title: 'Next',
    pollQuestion: 'When?',
    pollOptions: 'Now\nLater',
    pollMaxChoices: 2,
  });
  await forum.db.write((tx) => tx.session.deleteMany());
  const back = await (
    await form.submit('Start thread')
  ).submit('Log in', { username: 'ann', password: PASSWORD });
  const page = await back.submit('Start thread');
  expect([
    page.texts('.poll-option label'),
    page.$('.poll [type=checkbox]').length,
    page.texts('.attachments a'),
  ]).toEqual([['Now', 'Later'], 2, ['notes.txt']]);
});

test('so does a reply, when it is Like that finds the session ended', async () => {
  const { forum, mod, thread } = await withReply();
  const page = await mod.get(thread.path);
  await forum.db.write((tx) => tx.session.deleteMany());
  const login = await page.submit('Like', { body: 'Half' });
  const back = await login.submit('Log in', { username: 'mod', password: PASSWORD });
  expect([back.posts.length, back.field('body')]).toEqual([2, 'Half']);
});
