// What the posts of all boards have in common.

import { escapeText } from '../../content/markdown-writing.js';
import { cleanLine } from '../../content/text.js';
import type { SourcePost } from '../writer/posts.js';
import type { Board, BoardForum } from './software.js';

export const NO_PLACE = 'posts whose thread is missing, or whose category was deleted here';

export const SECRET_VOTES = 'polls’ votes that were still secret, as Stoa shows every count';

/** The id of a forum that no board has, for what it shows above all its forums. */
export const EVERYWHERE = 'everywhere';

/** Read by whoever reads any forum. */
export function announcementsFor(forums: BoardForum[]): BoardForum {
  const holders = forums.filter(({ isHeading }) => !isHeading);
  return {
    id: EVERYWHERE,
    name: 'Announcements',
    description: '',
    isPublic: holders.some(({ isPublic }) => isPublic),
    allows: (person, ability) =>
      (ability === 'read' || ability === 'download') &&
      holders.some(({ allows }) => allows(person, ability)),
  };
}

/** A guest or a deleted member has only a name, and gets an account that nobody can log in to. */
export function authorOf(
  { key }: Board,
  id: number,
  name: string,
  createdAt: Date,
): SourcePost['author'] {
  if (id) return { key: key('user', id) };
  return cleanLine(name)
    ? { key: key('guest', cleanLine(name)), displayName: name, createdAt, profileAudience: 'staff' }
    : undefined;
}

/** The reply marks of the languages in which boards and mail programs mostly write them. */
export const withoutRe = (subject: string): string =>
  cleanLine(subject).replace(
    /^(?:(?:Re|Aw|Sv|Antw|Odp|Res|Ynt|Vá|回复|答复)(?:\[\d+\])? ?[:：] ?)+/i,
    '',
  );

/** A subject that says more than the title is part of what was written. */
export function withSubject(subject: string, title: string, body: string): string {
  if (!subject || withoutRe(title).startsWith(withoutRe(subject))) return body;
  return `**${escapeText(cleanLine(subject))}**\n\n${body}`.trim();
}
