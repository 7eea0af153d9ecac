import type { Translator } from '../../base/message.js';
import { found } from '../../base/refusal.js';
import { paced } from '../../base/event-loop.js';
import { escapeHtml } from '../../content/markdown.js';
import { asMailText, forMail } from '../../mail/text/post-to-mail.js';
import type { Letter } from '../../mail/transport/channel.js';
import { publicUrl, type Forum } from '../forum.js';
import { withParts, type Post } from '../posts/details.js';
import { freshlyRendered } from '../posts/rendering.js';

/** A post as it stands in a mail: its text, its poll, and links to its other files. */
export async function contentOfPost(
  forum: Forum,
  post: Post,
  t: Translator,
): Promise<NonNullable<Letter['content']>> {
  const list = (items: string[]) =>
    items.length > 0 ? `<ul>${items.map((item) => `<li>${item}</li>`).join('')}</ul>` : '';
  const { html: text } = await paced(() => freshlyRendered(forum, post));
  const { poll, attachments } = found((await withParts(forum, { member: null }, [{ ...post }]))[0]);
  const parts = [
    text,
    poll
      ? `<p><strong>${escapeHtml(t('Poll: {question}', { question: poll.question }))}</strong></p>`
      : '',
    list(poll?.options.map(({ text }) => escapeHtml(text)) ?? []),
    list(
      attachments
        .filter(({ id }) => !text.includes(`/attachments/${id}"`))
        .map(
          ({ id, name }) =>
            `<a href="${publicUrl(forum, `/attachments/${id}`)}">${escapeHtml(name)}</a>`,
        ),
    ),
  ];
  const html = forMail(parts.join(''), publicUrl(forum, `/posts/${post.id}`), (name) =>
    t('Image: {name}', { name }),
  );
  return { html, text: asMailText(html) };
}
