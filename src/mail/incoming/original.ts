// What the forum knows of the mail that a member is replying to.

import { memberOf, type Viewer } from '../../access/viewer.js';
import { inEveryLanguage } from '../../i18n/catalogues.js';
import type { Forum } from '../../models/forum.js';
import { KINDS } from '../../models/notifications/kinds/lookup.js';
import { FOOTER, postIdIn } from '../../models/notifications/mailing.js';
import { contentOfPost } from '../../models/notifications/post-content.js';
import { IN_THREAD, type PostInThread } from '../../models/posts/reading.js';
import type { Site } from '../../models/site/site.js';
import type { Original } from '../text/replies/inline-replies.js';
import { bare } from '../text/replies/phrases.js';
import type { Incoming } from './reading.js';

/** Also as it stands inside the links of a mail server that rewrites them. */
export const UNSUBSCRIBE_KEY = /(?<=unsubscribe)(?:\?|[%-]3F)key(?:=|[%-]3D)[\w.\\-]+/i;

const HEADLINE_TEXTS = KINDS.map(({ headline }) => headline);
const FOOTER_TEXTS = Object.values(FOOTER);

/** Whether the line has some of these phrases, and besides them only links. */
function consistsOf(phrases: string[], line: string): boolean {
  const rest = phrases.reduce((text, phrase) => text.replace(phrase, ''), line);
  return rest !== line && !rest.replace(/<?https?:\S+|[: ]/g, '');
}

/** Matches a text, whatever stands for its `{name}`. */
function matches(pattern: string, line: string): boolean {
  const [before = '', rest] = pattern.split('{name}');
  return rest === undefined
    ? line === before
    : line.length < 120 && line.startsWith(before) && line.endsWith(rest);
}

/** The post, if the mail names one that the member was told of. It may since have been removed, or gone out of their sight. */
export async function findOriginal(
  forum: Forum,
  site: Site,
  viewer: Viewer,
  mail: Incoming,
): Promise<{ post?: PostInThread; original: Original }> {
  const told = { some: { memberId: memberOf(viewer).id } };
  const post =
    (await forum.db.read.post.findFirst({
      where: { id: postIdIn(mail.inReplyTo) ?? 0, notifications: told },
      include: IN_THREAD,
    })) ?? undefined;
  const { t } = viewer;
  // Their language can have changed since.
  const inAnyLanguage = (texts: string[]) =>
    [...inEveryLanguage(texts), ...site.wording.values()].flatMap((catalogue) =>
      texts.flatMap((english) => catalogue.get(english) ?? []),
    );
  const forumName = site.settings.name;
  const names = [forumName, post?.thread.title].map((name) => bare(name ?? ''));
  const headlines = inAnyLanguage(HEADLINE_TEXTS);
  const footers = inAnyLanguage(FOOTER_TEXTS);
  // The mail may have gone out before an edit.
  const [first] = post
    ? await forum.db.read.revision.findMany({
        where: { postId: post.id },
        orderBy: { id: 'asc' },
        take: 1,
      })
    : [];
  const texts = post ? [(await contentOfPost(forum, post, t)).text, first?.body ?? ''] : [];
  return {
    post,
    original: {
      forumName,
      text: texts.join('\n'),
      isHeading: (line) =>
        names.includes(line.replace(/^# /, '')) ||
        headlines.some((headline) => matches(headline, line)),
      isFooter: (line) => UNSUBSCRIBE_KEY.test(line) || consistsOf(footers, line),
    },
  };
}
