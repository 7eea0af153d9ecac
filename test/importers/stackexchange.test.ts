import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { load } from 'cheerio';
import { expect, test } from 'vitest';
import { htmlToMarkdown } from '../../src/content/html-to-markdown.js';
import { renderMarkdown } from '../../src/content/markdown.js';
import { launch, stoa } from '../support/command.js';
import { scratchFolder } from '../support/environment.js';
import { startForum } from '../support/forum.js';

const FILES = {
  Users:
    '<row Id="7" DisplayName="Zoë" CreationDate="2014-01-01T00:00:00.000"/><row Id="8" DisplayName="Zoë" CreationDate="2014-01-02T00:00:00.000"/>',
  Posts: `
    <row Id="2" PostTypeId="2" ParentId="5" OwnerUserId="8" CreationDate="2014-02-03T10:00:00.000" Body="&lt;a href=&quot;http://beer.stackexchange.com/q/5&quot;&gt;Answer&#x1B;&lt;/a&gt;" ContentLicense="CC BY-SA 4.0"/>
    <row Id="5" PostTypeId="1" OwnerUserId="7" CreationDate="2014-02-01T10:00:00.000" Title="Hops &amp; malt" Body="&lt;p&gt;Question&lt;/p&gt;"/>
    <row Id="6" PostTypeId="2" ParentId="99" CreationDate="2014-02-04T10:00:00.000" Body="Orphan"/>
    <row Id="9" PostTypeId="5" CreationDate="2014-02-04T10:00:00.000" Body="Tag wiki"/>`,
  Comments:
    '<row Id="5" PostId="5" UserDisplayName="Gone" CreationDate="2014-02-02T10:00:00.000" Text="# 1 comment"/>',
};

function dump(changes = {}, encode = (xml) => xml) {
  const folder = scratchFolder();
  for (const [name, rows] of Object.entries({ ...FILES, ...changes })) {
    writeFileSync(
      join(folder, `${name}.xml`),
      encode(`\uFEFF<?xml version="1.0" encoding="utf-8"?>\n<all>${rows}</all>`),
    );
  }
  return ['import', 'stackexchange', folder];
}

test('a dump becomes threads in date order, with authors, credits and old links', async () => {
  const { env, guest, db } = await startForum();
  const { stdout, stderr } = await stoa([...dump(), '--site', 'beer.stackexchange.com'], {
    ...env,
    TZ: 'Asia/Tokyo',
  });
  expect(stdout).toBe(
    'Imported 1 thread, 3 posts, 3 members.\nLeft out 1: tag wikis and other pages.\nLeft out 1: replies to a post that is missing or was left out.\n',
  );
  expect(stderr).toContain('100%');

  const page = await guest.get('/questions/5/hops-malt');
  expect(page.posts).toEqual(['Question', '# 1 comment', 'Answer']);
  expect(page.texts('.byline')).toEqual([
    'Zoë 1 Feb 2014, 10:00 UTC #1',
    'Gone 2 Feb 2014, 10:00 UTC In reply to Zoë #1 #2',
    'Zoë @zoë_2 3 Feb 2014, 10:00 UTC #3',
  ]);
  expect(page.$('.post-body a').attr('href')).toBe('/posts/1');
  expect(page.texts('.credit').at(-1)).toBe('beer.stackexchange.com, CC BY-SA 4.0');
  expect(page.$('.credit a').last().attr('href')).toBe('https://beer.stackexchange.com/a/2');
  for (const [path, postId] of Object.entries({
    '/q/5': 1,
    '/q/5/2': 1,
    '/a/2': 2,
    '/a/2/7': 2,
    '/questions/5/hops/2': 2,
  })) {
    expect((await guest.get(path)).landedAt).toBe(`/threads/1-hops-malt#post-${postId}`);
  }
  expect((await guest.get('/a/6')).status).toBe(404);
  expect(await db.password.count()).toBe(0);
  expect((await guest.logIn('zoë')).status).toBe(422);
});

test('running it again adds only what is new, and another site’s ids do not collide', async () => {
  const { env } = await startForum();
  await stoa(dump({ Comments: '' }), env);
  expect(
    (
      await stoa(
        dump({}, (xml) => Buffer.from(xml, 'utf16le')),
        env,
      )
    ).stdout,
  ).toContain('0 threads, 1 post, 1 member.');
  expect((await stoa(dump(), env)).stdout).toContain('0 threads, 0 posts, 0 members.');
  expect((await stoa(dump({ Users: FILES.Users.replace('2014', '2011') }), env)).stdout).toContain(
    '1 thread, 3 posts',
  );
});

test('an import that was killed is finished by running it again', async () => {
  const { env, db } = await startForum();
  const Comments = Array.from(
    { length: 10_000 },
    (_, n) =>
      `<row Id="${n}" PostId="5" UserId="7" CreationDate="2014-02-02T10:00:00.000" Text="Comment ${n}"/>`,
  ).join('');
  const command = dump({ Comments });
  const { child, closed } = launch(command, env);
  await expect.poll(() => db.post.count(), { timeout: 60_000, interval: 10 }).toBeGreaterThan(2);
  child.kill('SIGKILL');
  await closed;
  expect(await db.post.count()).toBeLessThan(10_002);

  await stoa(command, env);
  expect([await db.post.count(), (await stoa(['doctor'], env)).code]).toEqual([10_002, 0]);
});

test('a second run with --site links the credits, and makes no empty category', async () => {
  const { env, db } = await startForum();
  expect((await stoa(dump(), env)).stdout).toContain('again with --site');
  await stoa([...dump(), '--site', 'beer.stackexchange.com', '--category', 'Unused'], env);
  expect([await db.post.count({ where: { sourceUrl: null } }), await db.category.count()]).toEqual([
    0, 2,
  ]);
});

test('a missing or damaged file is named, with the line', async () => {
  const { env } = await startForum();
  expect((await stoa(['import', 'stackexchange', scratchFolder()], env)).stderr).toContain(
    'Users.xml does not exist',
  );
  const { code, stderr } = await stoa(
    dump({ Posts: '<row Id="1" PostTypeId="1" CreationDate="soon"/>' }),
    env,
  );
  expect(code).toBe(1);
  expect(stderr).toMatch(/stoa: Posts.xml:2:\d+: CreationDate is missing or malformed\n$/);
});

test.each([
  ['<p>1. a *b* &lt;c&gt; &amp;amp; ~~d~~ | [e](f)</p>', '1. a *b* <c> &amp; ~~d~~ | [e](f)'],
  ['<p>un<em>believ</em>able<strong>, really</strong></p>', 'unbelievable, really'],
  ['<p>CO<sub>2</sub> at 10<sup>3</sup></p>', 'CO₂ at 10³'],
  ['<pre>```\n*raw*</pre>', '``` *raw*'],
  ['<table><tr><td>a</td></tr><tr><td>b|c</td><td>d</td></tr></table>', 'a b|c d'],
  ['<p>http://example.org/a_b_c</p>', 'http://example.org/a_b_c'],
])('%s keeps its words', (html, text) => {
  expect(
    load(renderMarkdown(htmlToMarkdown(html), ''))
      .text()
      .replace(/\s+/g, ' ')
      .trim(),
  ).toBe(text);
});

test('a literal C1 control character, which XML 1.0 allows, stops nothing', async () => {
  const { env, guest } = await startForum();
  const { code, stderr } = await stoa(
    dump({
      Users: FILES.Users.replace('Zoë', 'Zo\u009Fë'),
      Posts: FILES.Posts.replace('Question', 'Que\u0092st\u007Fion'),
    }),
    env,
  );
  expect(code, stderr).toBe(0);
  expect((await guest.get('/q/5')).posts).toEqual(['Question', '# 1 comment', 'Answer']);
});

test('the two posts that Stack Exchange plants in a dump are left out and counted', async () => {
  const { env } = await startForum();
  const planted = 'OwnerUserId="-1" CreationDate="2025-06-01T00:00:00.000" Body="Nonsense"';
  const Posts = `${FILES.Posts}
    <row Id="1000000001" PostTypeId="1" Title="Made up" ${planted}/>
    <row Id="1000000010" PostTypeId="2" ParentId="1000000001" ${planted}/>`;
  const { stdout } = await stoa(dump({ Posts }), env);
  expect(stdout).toContain('Imported 1 thread, 3 posts, 3 members.');
  expect(stdout).toContain('Left out 2: made-up posts');
});

test('users keep their bios, and up-votes are likes that members add to', async () => {
  const { env, guest, member } = await startForum();
  const AboutMe =
    '&lt;p&gt;I &amp;amp; &lt;a href=&quot;http://a.example&quot;&gt;mine&lt;/a&gt;&lt;/p&gt;';
  const Votes = [2, 2, 3].map((type) => `<row PostId="5" VoteTypeId="${type}"/>`).join('');
  await stoa(
    dump({ Votes, Users: FILES.Users.replace('<row Id="7"', `$& AboutMe="${AboutMe}"`) }),
    env,
  );
  const page = await guest.get('/q/5');
  expect((await page.follow('Zoë')).texts('.bio')).toEqual(['I & mine (http://a.example)']);
  expect((await page.follow('2 likes')).text).toContain('2 likes came from the site where');
  await (await member('Ann')).post('/posts/1/like');
  expect([(await guest.get('/q/5')).texts('.likes'), (await stoa(['doctor'], env)).code]).toEqual([
    ['3 likes'],
    0,
  ]);
});
