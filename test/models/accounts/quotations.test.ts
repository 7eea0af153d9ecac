import { expect, test } from 'vitest';
import { deleteMember } from '../../../src/models/accounts/deletion.js';
import { checkSearch } from '../../../src/models/health/entries.js';
import { stoa } from '../../support/command.js';
import { startForum } from '../../support/forum.js';
import { boardSql } from '../../support/phpbb.js';
import { databaseWith } from '../../support/sources.js';

const quotationOf = async (person, thread, postId) =>
  (await person.get(`/threads/${thread.id}/posts?quote=${postId}`)).field('body');

async function remove({ forum, viewerOf }, root, id, posts = 'anonymise') {
  await deleteMember(forum, await viewerOf(root), id, { posts });
}

test.each(['anonymise', 'remove'])(
  'quotations lose the name of a deleted member, everywhere (posts: %s)',
  async (posts) => {
    const site = await startForum();
    const { member, guest, db, forum, script } = site;
    const [ann, bob, li] = [await member('Zelda'), await member('Bob'), await member('Li')];
    const thread = await bob.startThread();
    const { postId } = await ann.reply(thread, 'Hops');
    const first = await bob.reply(thread, `${await quotationOf(bob, thread, postId)}Yes`);
    await bob.submit(`/posts/${first.postId}/edit`, 'Save', {
      body: `${await quotationOf(bob, thread, postId)}No`,
    });
    await ann.submit('/preferences', 'Save', { displayName: '*Zelda* [x]\\' });
    await li.submit('/preferences', 'Save', { language: 'zh-CN' });
    const inChinese = await quotationOf(li, thread, postId);
    await bob.reply(thread, `${inChinese}${await quotationOf(bob, thread, first.postId)}Both`);

    await remove(site, await member('Root', 'ADMIN'), ann.id, posts);
    expect((await guest.get(thread.path)).posts.slice(-2)).toEqual([
      'Former member wrote: Hops No',
      '已注销的成员 写道： Hops Bob wrote: Former member wrote: Hops No Both',
    ]);
    const stored = [
      await db.post.findMany(),
      await db.revision.findMany(),
      await db.searchEntry.findMany(),
      await (await script()).get(`/posts/${first.postId}`),
    ];
    expect(JSON.stringify(stored)).not.toMatch(/zelda/i);
    expect(stored[1].map(({ body }) => body)).toEqual([expect.stringContaining('Former member')]);
    expect((await guest.get('/search?q=zelda')).texts('.hit')).toEqual([]);
    expect(await checkSearch(forum, false)).toBe(0);
  },
);

test('a member who deletes their account takes no name out of quotations of a namesake', async () => {
  const { member, guest, db } = await startForum();
  const [ann, other, bob] = [await member('Ann'), await member('Other'), await member('Bob')];
  await other.submit('/preferences', 'Save', { displayName: 'Ann' });
  const thread = await ann.startThread('Hello', 'Mine');
  const { postId } = await other.reply(thread, 'Theirs');
  const quotations = await Promise.all([1, postId].map((id) => quotationOf(bob, thread, id)));
  await bob.reply(thread, `${quotations.join('')}> Ann wrote:\n> A book\n\nSee [this](/posts/1)`);
  await ann.post('/preferences/deletion', { posts: 'anonymise' });
  expect(await db.member.count()).toBe(2);
  expect((await guest.get(thread.path)).posts.at(-1)).toBe(
    'Former member wrote: Mine Ann wrote: Theirs Ann wrote: A book See this',
  );
});

test('what is written or edited while a deletion waits for its turn loses the name too', async () => {
  const site = await startForum();
  const { member, forum, guest } = site;
  const [ann, bob] = [await member('Ann'), await member('Bob')];
  const thread = await ann.startThread('Hello', 'Hops');
  const quotation = await quotationOf(bob, thread, 1);
  const { postId } = await bob.reply(thread, `${quotation}Early`);
  async function write(work) {
    await bob.submit(`/posts/${postId}/edit`, 'Save', { body: `${quotation}Edited` });
    await bob.reply(thread, `${quotation}Late`);
    return forum.db.write(work);
  }
  const slow = { ...site, forum: { ...forum, db: { ...forum.db, write } } };
  await remove(slow, await member('Root', 'ADMIN'), ann.id);
  expect((await guest.get(thread.path)).posts.slice(1)).toEqual([
    'Former member wrote: Hops Edited',
    'Former member wrote: Hops Late',
  ]);
  expect(JSON.stringify(await site.db.revision.findMany())).not.toContain('Ann');
});

test('quotations from a phpBB board lose the name, with or without a link', async () => {
  const site = await startForum();
  const replies = [
    '[quote=&quot;J. Brewer &amp; Son&quot;:u1]One[/quote:u1]',
    '[b:u1][quote=&quot;Zoë&quot;:u1][quote=&quot;j. brewer &amp; son&quot;:u1]Two[/quote:u1][/quote:u1][/b:u1]',
    '<r><QUOTE author="Earlier_name" post_id="130">Three</QUOTE><QUOTE author="Founder" post_id="100">Four</QUOTE></r>',
    '[quote=&quot;Passer-by&quot;:u1]Five[/quote:u1]',
  ].map((text, n) => `(${200 + n}, 10, 2, '', ${1_600_000_000 + n}, '', '${text}', 'u1', 1)`);
  const board = await databaseWith(`${boardSql()} INSERT INTO bb_posts VALUES ${replies}`);
  await stoa(['import', 'phpbb', board, '--prefix', 'bb_'], site.env);
  const root = await site.member('Root', 'ADMIN');
  for (const handle of ['j_brewer_son', 'passer_by'])
    await remove(site, root, (await site.db.member.findUnique({ where: { handle } })).id);
  expect((await site.guest.get('/viewtopic.php?p=200')).posts.slice(-4)).toEqual([
    'Former member wrote: One',
    'Zoë wrote: Former member wrote: Two',
    'Former member wrote: Three Founder wrote: Four',
    'Former member wrote: Five',
  ]);
});
