import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { stoa } from '../support/command.js';
import { corpus } from '../support/corpus.js';
import { startForum } from '../support/forum.js';
import { mariadbWith } from '../support/mariadb.js';

const pathOf = (url) => url.replace(/^http:\/\/[^/]+|#.*/g, '');

test.each(['mybb', 'smf'])('a board that %s wrote arrives as its members knew it', async (name) => {
  const board = JSON.parse(readFileSync(corpus(name, 'expected.json'), 'utf8'));
  const { env, db, guest, visitor, script } = await startForum();
  const command = ['import', name, corpus(name, 'board.sql.gz'), '--files', corpus(name)];
  const { stdout, stderr } = await stoa(command, env);
  expect(stdout, stderr).toContain('2 polls, 4 conversations, 1 redirect, 5 attachments, 5 icons.');
  expect(stdout).toContain('"Guests may see attached images" is now off');
  expect((await stoa(command, env)).stdout).toContain('Imported 0 threads, 0 posts, 0 members.');
  expect((await stoa(['doctor'], env)).code).toBe(0);

  const readers = new Map([['', guest]]);
  for (const member of board.members) {
    const person = visitor();
    const { message } = await person.logIn(member.login, member.password);
    expect(message, member.login).toMatch(
      { active: /^$/, banned: /Advertising/, unactivated: /disabled/ }[member.state],
    );
    if (member.state === 'active') readers.set(member.login, Object.assign(person, member));
    if (member.state !== 'active') continue;
    for (const url of member.urls) {
      const profile = await person.get(pathOf(url));
      expect(profile.texts('h1'), url).toEqual([member.display_name]);
      expect(profile.$('.profile img').attr('src').includes('/icon')).toBe(Boolean(member.avatar));
      expect(profile.texts('.bio').length).toBe(Number(Boolean(member.signature)));
    }
  }
  const admin = [...readers.values()].find(({ role }) => role === 'administrator');

  for (const thread of board.threads)
    for (const [login, reader] of readers) {
      // Administrators read every category, and a password was no role.
      const could =
        reader === admin || (login ? thread.readable_by.includes(login) : thread.guest_can_read);
      const page = await reader.get(pathOf(thread.urls[0]));
      expect([login, thread.title, page.status]).toEqual([login, thread.title, could ? 200 : 404]);
    }

  for (const thread of board.threads) {
    for (const url of thread.urls)
      expect((await admin.get(pathOf(url))).texts('h1'), url).toEqual([thread.title]);
    for (const post of thread.posts) {
      const page = await admin.get(pathOf(post.url));
      const article = page.texts(`#${page.landedAt.split('#')[1]}`).join();
      expect(article, post.url).toContain(post.phrase);
      expect(article).toContain(
        post.guest_name ?? board.members.find(({ login }) => login === post.author).display_name,
      );
      expect((await guest.get(pathOf(post.url))).text.includes(post.phrase), post.url).toBe(
        post.guest_can_read,
      );
    }
  }
  for (const { urls, name: title, parent_id: parentId } of board.forums)
    for (const url of urls.filter((each) => !each.includes('#c'))) {
      const page = await admin.get(pathOf(url));
      expect([page.texts('h1'), page.$('.breadcrumbs').length], url).toEqual([
        [title],
        Number(Boolean(parentId)),
      ]);
    }
  const threadWith = (id) => board.threads.find((each) => each.id === id);
  for (const { url, moved_thread_id: id } of board.redirect_stubs)
    expect((await guest.get(pathOf(url))).texts('h1')).toEqual([threadWith(id).title]);

  for (const postId of new Set(board.internal_links.map(({ in_post: id }) => id))) {
    const page = await guest.get(
      pathOf(board.threads.flatMap(({ posts }) => posts).find(({ id }) => id === postId).url),
    );
    const written = page.$(`#${page.landedAt.split('#')[1]} .post-body a`).toArray();
    const olds = board.internal_links.filter(({ in_post: id }) => id === postId);
    expect(written).toHaveLength(olds.length);
    for (const [at, { attribs }] of written.entries()) {
      expect(attribs.href).toMatch(/^\/(threads|posts|categories|users)\/\d+$/);
      const [here, there] = [await guest.get(attribs.href), await guest.get(pathOf(olds[at].url))];
      expect([here.status, here.url]).toEqual([200, there.url]);
    }
  }

  for (const { thread_id: id, question, options, ballots, voters } of board.polls) {
    const page = await guest.get(pathOf(threadWith(id).urls[0]));
    expect(page.texts('.poll-question')).toEqual([question]);
    expect(page.texts('.poll-option').map((text) => text.replace(/ votes? ·.*/, ''))).toEqual(
      options.map(({ text, votes }) => `${text} ${votes}`),
    );
    expect(page.text).toContain(`${voters} voters`);
    for (const [login, chosen] of Object.entries(ballots)) {
      const own = (await readers.get(login).get(pathOf(threadWith(id).urls[0]))).texts(
        '.poll-option:has(.tag) bdi',
      );
      expect(own).toEqual(chosen.map((at) => options[at].text));
    }
  }

  for (const file of board.attachments)
    for (const [login, reader] of readers) {
      const page = await reader.get(pathOf(file.url));
      const isPicture = !file.filename.endsWith('.txt');
      const got = page.status === 200 && !page.url.includes('/login');
      expect([file.filename, login, got]).toEqual([
        file.filename,
        login,
        file.downloadable_by.includes(login),
      ]);
      if (got && !isPicture)
        expect(createHash('sha256').update(page.bytes).digest('hex')).toBe(file.sha256);
    }
  expect((await (await script()).get('/attachments/1/content')).status).toBe(401);

  for (const { phrase, sender, to } of board.private_messages) {
    const { id } = await db.post.findFirst({
      where: { body: { contains: phrase }, thread: { categoryId: null } },
    });
    for (const [login, reader] of readers)
      expect([phrase, login, (await reader.get(`/posts/${id}`)).status]).toEqual([
        phrase,
        login,
        [sender, ...to].includes(login) ? 200 : 404,
      ]);
  }
});

test('a board’s database gives the same as its dump', async () => {
  const dump = corpus('mybb/board.sql.gz');
  const url = await mariadbWith(gunzipSync(readFileSync(dump)));
  const imported = async (source) => {
    const { env, db } = await startForum();
    const { stdout } = await stoa(['import', 'mybb', source], env);
    return [
      stdout,
      await db.post.findMany({ select: { id: true, body: true, authorId: true, held: true } }),
    ];
  };
  expect(await imported(url)).toEqual(await imported(dump));
});

test('dumps by Adminer and phpMyAdmin are read, and another program is named', async () => {
  const { env } = await startForum();
  const run = (name, file) => stoa(['import', name, corpus('sql-dumps', file)], env);
  expect((await run('smf', 'smf-2.1.7-adminer.sql')).stdout).toContain('Imported 1 thread, 1 post');
  expect((await run('mybb', 'smf-2.1.7-adminer.sql')).stderr).toContain('Use: stoa import smf');
  expect((await run('phpbb', 'flarum-1.1.1-phpmyadmin.sql')).stderr).toContain(
    'another program, Flarum',
  );
});

test('a backup that Discourse wrote arrives, with its staff category closed', async () => {
  const { env, guest } = await startForum();
  const { stdout, stderr } = await stoa(
    ['import', 'discourse', corpus('discourse/discourse-3.3.0.tar.gz'), '--public'],
    env,
  );
  expect(stdout, stderr).toContain(
    'Imported 7 threads, 12 posts, 4 members, 4 categories, 2 conversations',
  );
  expect((await guest.get('/t/test-topic-from-admin/9/3')).posts).toHaveLength(3);
  expect((await guest.get('/t/5')).texts('h1')).toEqual(['Welcome to Discourse! 👋']);
  for (const hidden of ['/t/4', '/t/7', '/c/staff/3'])
    expect((await guest.get(hidden)).status).toBe(404);
});
