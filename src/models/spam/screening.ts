// Whether what a member writes is refused, held or let through. This runs before the write's transaction.

import { memberOf, type Viewer } from '../../access/viewer.js';
import { say, type Message } from '../../base/message.js';
import { invalid, Refusal } from '../../base/refusal.js';
import { paced } from '../../base/event-loop.js';
import { outsideLinksIn, type OutsideLink } from '../../content/links.js';
import { renderMarkdown } from '../../content/markdown.js';
import { entriesIn } from '../../content/watched-words.js';
import type { Forum } from '../forum.js';
import { isLimited, isNewcomer } from '../members/newcomers.js';
import { searchableText } from '../search-index/words.js';
import type { Settings } from '../site/settings.js';
import { currentSite, isStaff, type Site } from '../site/site.js';
import type { Thread } from '../threads/summary.js';
import { tagsOf } from '../threads/tags.js';
import { refuseBlockedAddress } from './blocks.js';
import { signsOfSpam } from './filter.js';
import { heldFor } from './holds.js';
import { ownHtmlOf } from './own-words.js';

export interface Writing {
  html: string;
  /** The title, the tags and a poll's words. */
  labels: (string | undefined)[];
}

export interface Screening {
  site: Site;
  /** Whether the newcomers' limits apply to its writer. */
  isLimited: boolean;
  hasNewLink: boolean;
  /** Without what it quotes. */
  ownHtml: string;
  /** Empty if it may appear at once. */
  heldFor: string;
}

function contentOf(
  { config }: Forum,
  { html, labels }: Writing,
): { text: string; links: OutsideLink[] } {
  const label = labels.filter(Boolean).join('\n');
  return {
    text: `${label}\n${searchableText({ html })}`,
    links: outsideLinksIn(html + renderMarkdown(label, config.mount), config.origin),
  };
}

const notAllowed = (word: string): Message =>
  say('This forum does not allow “{word}”. Please leave it out.', { word });

/** For a name or a profile, which cannot wait for approval. Takes the texts by their form fields. */
export function refuseListedWords(
  { refusedWords }: Settings,
  texts: [field: string, text: string][],
): void {
  for (const [field, text] of texts) {
    const [word] = entriesIn(refusedWords, text);
    if (word !== undefined) throw invalid({ [field]: notAllowed(word) });
  }
}

/** An edit is judged only by what it adds to the `earlier` text. */
export async function screen(
  forum: Forum,
  viewer: Viewer,
  writing: Writing,
  earlier: Writing = { html: '', labels: [] },
): Promise<Screening> {
  const [site, member] = [await currentSite(forum), memberOf(viewer)];
  const { heldWords, refusedWords, spamFilter } = site.settings;
  const passed = {
    site,
    isLimited: isLimited(forum, site, member),
    hasNewLink: false,
    ownHtml: writing.html,
    heldFor: '',
  };
  if (isStaff(site, member.id)) return passed;
  refuseBlockedAddress(site.settings, viewer);
  const isNew = isNewcomer(forum, site, member);
  if (!isNew && heldWords.length + refusedWords.length === 0) return passed;

  const ownHtml = await ownHtmlOf(forum, viewer, writing.html);
  const now = await paced(() => contentOf(forum, { ...writing, html: ownHtml }));
  const before = await paced(() => contentOf(forum, earlier));
  const added = async (entries: string[]) => {
    const known = await paced(() => entriesIn(entries, before.text, before.links));
    const found = await paced(() => entriesIn(entries, now.text, now.links));
    return found.filter((entry) => !known.includes(entry));
  };
  const [refused] = await added(refusedWords);
  if (refused !== undefined) throw new Refusal(422, notAllowed(refused));

  const knownLinks = new Set(before.links.map(({ html }) => html));
  const hosts = now.links.filter(({ html }) => !knownLinks.has(html)).map(({ host }) => host);
  const screened = { ...passed, ownHtml, hasNewLink: hosts.length > 0 };
  const words = await added(heldWords);
  if (words.length > 0) return { ...screened, heldFor: heldFor('words', words) };
  if (screened.isLimited && screened.hasNewLink)
    return { ...screened, heldFor: heldFor('link', hosts) };
  const signs =
    isNew && spamFilter && now.text !== before.text && (await signsOfSpam(forum, site, now.text));
  return signs ? { ...screened, heldFor: heldFor('filter', signs) } : screened;
}

/** A title cannot wait for approval apart from its thread, so a change that would be held is refused. */
export async function screenLabels(
  forum: Forum,
  viewer: Viewer,
  thread: Thread,
  { title = thread.title, tags = tagsOf(thread) }: { title?: string; tags?: string[] },
): Promise<void> {
  const [labels, earlier] = [
    [title, ...tags],
    [thread.title, ...tagsOf(thread)],
  ];
  if (thread.state !== 'visible' || labels.join() === earlier.join()) return;
  const screening = await screen(
    forum,
    viewer,
    { html: '', labels },
    { html: '', labels: earlier },
  );
  // Their first post is out of sight, and the title must not take over its job.
  const isUnderReview =
    screening.isLimited &&
    !(await forum.db.read.post.count({
      where: { id: thread.firstPostId ?? 0, authorId: thread.authorId },
    }));
  if (screening.heldFor || isUnderReview)
    throw invalid({
      title: say(
        'A moderator would have to approve that title or those tags. Choose other words, or ask one to make the change.',
      ),
    });
}
