import { expect, test } from 'vitest';
import { HOUR } from '../../../src/base/time.js';
import { checkSearch } from '../../../src/models/health/entries.js';
import { writeMembers } from '../../../src/importers/writer/members.js';
import { writePosts } from '../../../src/importers/writer/posts.js';
import { beginRun } from '../../../src/importers/writer/run.js';
import { insertMember } from '../../../src/models/members/creation.js';
import { renderStalePosts } from '../../../src/models/posts/rendering.js';
import { reindexPosts } from '../../../src/models/search-index/entries.js';
import { GENERAL, startForum } from '../../support/forum.js';

async function withMembers(...names) {
  const site = await startForum();
  const writer = await site.member('Writer');
  const join = (displayName) =>
    site.forum.db.write((tx) => insertMember(tx, { displayName, createdAt: site.forum.now() }));
  const ids = {};
  for (const name of names) ids[name] = await join(name);
  const linksIn = async (postId) => {
    const { $ } = await site.guest.get(`/posts/${postId}`);
    return $(`#post-${postId} .post-body a`)
      .toArray()
      .map((link) => [$(link).text(), Number(link.attribs.href.replace('/users/', ''))]);
  };
  return { ...site, writer, join, ids, linksIn };
}

test('a mention ends where the longest name of a member ends', async () => {
  const names = [
    'Anne',
    'Annes',
    'Anne-Marie',
    'O’Brien',
    'Bob',
    'J.R. Hart',
    '约翰·史密斯',
    '约翰',
  ];
  const { writer, ids, linksIn } = await withMembers(...names);
  const thread = await writer.startThread();
  for (const [body, ...expected] of [
    ['@Anne-Marie', ['@Anne-Marie', 'Anne-Marie']],
    ["@Anne-Marie's and @anne’s", ['@Anne-Marie', 'Anne-Marie'], ['@anne', 'Anne']],
    ["@O'Brien, «@O’Brien»", ["@O'Brien", 'O’Brien'], ['@O’Brien', 'O’Brien']],
    ['@anne-and-bob _@bob_', ['@anne', 'Anne'], ['@bob', 'Bob']],
    ['@j.r.hart. @bob.Next @bob—yes', ['@j.r.hart', 'J.R. Hart'], ['@bob', 'Bob'], ['@bob', 'Bob']],
    ['请@约翰·史密斯看看，@约翰看看', ['@约翰·史密斯', '约翰·史密斯'], ['@约翰', '约翰']],
    ['wait...@bob Thanks.@anne', ['@bob', 'Bob'], ['@anne', 'Anne']],
    ['@anne/@bob', ['@anne', 'Anne'], ['@bob', 'Bob']],
    ['npm i @bob/package medium.com/@anne /@anne me.@bob.org'],
    ['@bob@mastodon.social @anne-marie@example.org @bob:matrix.org @bobby'],
  ]) {
    const { postId } = await writer.reply(thread, body);
    expect(await linksIn(postId), body).toEqual(expected.map(([text, name]) => [text, ids[name]]));
  }
});

test('only the member who is meant is notified', async () => {
  const { writer, ids, announce, db } = await withMembers('Anne', 'Anne-Marie', 'Bob');
  await writer.startThread('Hello', '@Anne-Marie, follow @bob@mastodon.social');
  await announce();
  expect((await db.notification.findMany()).map(({ memberId }) => memberId)).toEqual([
    ids['Anne-Marie'],
  ]);
});

/** Leaves a post as the first renderer stored it. */
function storeAsVersionOne({ forum }, postId, html, mentions) {
  return forum.db.write(async (tx) => {
    await tx.post.update({
      where: { id: postId },
      data: { html, mentions: JSON.stringify(mentions), rendering: '1' },
    });
    await reindexPosts(tx, { id: postId });
    await tx.site.updateMany({ data: { rendering: '1' } });
  });
}

test('an old post comes to mention whom it meant, but nobody who took a handle later', async () => {
  const site = await withMembers('Anne', 'Anne-Marie');
  const { forum, writer, ids, join, linksIn, travel } = site;
  const body = '@Anne-Marie @Anne-Sophie @Anne-Claire @zoe un**注意：**do';
  const { postId } = await writer.startThread('Hello', body);
  await storeAsVersionOne(site, postId, `<p>${body}</p>`, [['anne', ids.Anne]]);
  travel(HOUR);
  await join('Anne-Sophie');
  await join('Zoe');
  await writeMembers(beginRun(forum, 'board'), [
    { key: ['phpbb:user', '2'], displayName: 'Anne-Claire', createdAt: new Date(0) },
  ]);

  await renderStalePosts(forum);
  expect(await linksIn(postId)).toEqual([
    ['@Anne-Marie', ids['Anne-Marie']],
    ['@Anne', ids.Anne],
    ['@Anne', ids.Anne],
  ]);
  expect(await checkSearch(forum, false)).toBe(0);
});

test('a post from another forum mentions nobody here when it is rendered again', async () => {
  const site = await withMembers('Anne-Marie');
  const thread = { key: ['phpbb:topic', '1'], title: 'Hello', place: GENERAL };
  await writePosts(beginRun(site.forum, 'board'), [
    { key: ['phpbb:post', '1'], body: '@Anne-Marie', createdAt: site.forum.now(), thread },
  ]);
  await storeAsVersionOne(site, 1, '<p>@Anne-Marie</p>', []);
  await renderStalePosts(site.forum);
  expect(await site.linksIn(1)).toEqual([]);
});

test('search follows the words of a post that is rendered again', async () => {
  const site = await withMembers();
  const { postId } = await site.writer.startThread('Hello', 'un**注**do*ne*');
  await storeAsVersionOne(site, postId, '<p>un**注**do*ne*</p>', []);
  await renderStalePosts(site.forum);
  expect((await site.guest.get('/search?q=done')).texts('.hit')).toHaveLength(1);
  expect(await checkSearch(site.forum, false)).toBe(0);
});

test('a Hebrew or Arabic "and" may be joined to a mention', async () => {
  const { member } = await startForum();
  const [ann] = [await member('Ann'), await member('Kim')];
  const { path } = await ann.startThread('Hi', 'דנה ו@kim\n\nسارة و@ann');
  expect((await ann.get(path)).texts('.post-body a')).toEqual(['@kim', '@ann']);
});
