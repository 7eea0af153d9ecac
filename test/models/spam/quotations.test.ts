import { expect, test } from 'vitest';
import { storeSettings } from '../../../src/models/site/site.js';
import { startForum } from '../../support/forum.js';
import { solid, upload } from '../../support/images.js';

test('a newcomer does not answer for what they truly quote, but does for what they alter in it', async () => {
  const { forum, member, newcomer, guest } = await startForum({
    BASE_URL: 'http://127.0.0.1:{port}/forum',
    RATE_LIMITS: 'on',
  });
  const [ann, neo] = [await member('Ann'), await newcomer('Neo')];
  for (const name of ['Bob', 'Kim', 'Lee']) await member(name);
  const thread = await ann.startThread();
  const picture = upload(await solid('red').png().toBuffer(), 'a.png');
  await ann.submit(thread.path, 'Post reply', {
    body: '@bob @kim @lee, my casino night: https://example.org/night\n\n![a](/attachments/1)\n\n![b](/attachments/2)',
    files: [picture, picture],
  });
  await forum.db.write((tx) => storeSettings(tx, { refusedWords: ['casino'] }));
  const quotation = (await neo.get(`/threads/${thread.id}/posts?quote=2`)).field('body');
  async function outcomeOf(body) {
    const page = await neo.reply(thread, body);
    if (!page.postId) return page.error('body') || page.message;
    return (await guest.get(`/posts/${page.postId}`)).status === 200 ? 'public' : 'held';
  }
  const images = '> ![a](/attachments/1) ![b](/attachments/2)';

  expect(await outcomeOf(`${quotation}Thanks`)).toBe('public');
  expect(await outcomeOf(quotation.replace('my casino night', 'nice'))).toBe('public');
  expect(await outcomeOf(quotation.replace('my casino', 'best casino'))).toContain('“casino”');
  expect(await outcomeOf(quotation.replaceAll('/attachments/', '/attachments/9'))).toContain(
    '1 image',
  );
  expect(await outcomeOf(`${quotation.trim()}\n${images}`)).toContain('1 image');
  expect(await outcomeOf(`> [Ann wrote:](/posts/1)\n>\n${images}`)).toContain('1 image');
  expect(await outcomeOf(quotation.replace(/casino.*org/, 'https://shop.example'))).toBe('held');
});
