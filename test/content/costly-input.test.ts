import { expect, test } from 'vitest';
import { REFERENCES, STACKED_MARKS } from '../../scripts/bench/costly-inputs.js';
import { renderMarkdown } from '../../src/content/markdown.js';
import { cleanText, fold } from '../../src/content/text.js';
import { renderStalePosts } from '../../src/models/posts/rendering.js';
import { startForum } from '../support/forum.js';
import { plant } from '../support/search.js';

test('text is normalised around a run of marks that is too long to sort', () => {
  expect(cleanText(`e\u0301 ${STACKED_MARKS} e\u0301`)).toBe(`é ${STACKED_MARKS} é`);
  expect(fold('\uFDFA'.repeat(300_000)).length).toBeLessThan(40_000);
});

test('a field, a list or a JSON body past its limit is refused by name', async () => {
  const { member, script } = await startForum();
  const ann = await member('Ann');
  const [guest, app] = [await script(), await script(ann)];
  const login = await guest.post('/login', { username: STACKED_MARKS, password: 'x' });
  expect([login.status, JSON.stringify(login.json.errors)]).toEqual([
    422,
    expect.stringMatching(/username.*at most 2,000 characters/),
  ]);
  const thread = { title: 'A', body: 'B', categoryId: 1 };
  const tags = Array.from({ length: 100_000 }, (_, n) => n.toString(36));
  expect((await app.post('/threads', { ...thread, tags })).json.detail).toContain('6,000 values');
  const page = await ann.submit('/threads/new', 'Start thread', { ...thread, tags: tags.join() });
  expect(page.error('tags')).toBe('That is too many.');
});

test('a post that would be too large is refused, and one that is stored already is shown as typed', async () => {
  const { forum, member, guest } = await startForum();
  const ann = await member('Ann');
  const thread = await ann.startThread();
  const refused = await ann.reply(thread, REFERENCES);
  expect([refused.error('body'), refused.field('body')]).toEqual([
    expect.stringContaining('too large to show'),
    REFERENCES,
  ]);

  await plant(forum, [['Imported', REFERENCES]]);
  await forum.db.write(async (tx) => {
    const data = { body: REFERENCES, html: '', rendering: '' };
    await tx.post.update({ where: { id: thread.postId }, data });
    await tx.site.updateMany({ data: { rendering: '3' } });
  });
  const shown = async (path) => (await guest.get(path)).$('.post-body pre').text();
  expect([await shown(thread.path), await shown('/threads/2')]).toEqual([REFERENCES, REFERENCES]);
  await renderStalePosts(forum);
  expect((await guest.get('/feed.xml')).bytes.length).toBeLessThan(100_000);
});

test('lines that every level of a quotation would look at are shown as typed', () => {
  expect(renderMarkdown(`${'>'.repeat(36)} ${'a\n'.repeat(5000)}`, '')).toMatch(/^<pre/);
  expect(renderMarkdown(`> ${'a\n'.repeat(5000)}`, '')).toMatch(/^<blockquote/);
});

test('code that is slow to highlight stays whole, and spoils no later post', () => {
  const letters = 'a'.repeat(7950);
  expect(
    renderMarkdown(`\`\`\`ts\n${letters}\n\`\`\`\n`.repeat(4), '').split(letters),
  ).toHaveLength(5);
  expect(renderMarkdown('```ts\nconst a = 1;\n```', '')).toContain('hljs-keyword');
});
