// A member's form carries a ticket, which lets whoever holds it write one draft of that member and
// read nothing. So text is saved for its writer even when their session has ended.

import { randomPassword, sameSecret, sign } from '../base/digest.js';
import { DAY } from '../base/time.js';
import { LIMITS } from '../config/limits.js';
import { anyText } from '../models/forms/fields.js';
import type { DraftPage } from '../models/drafts/storing.js';
import type { Context } from './context.js';

/** A longer one would not fit PostgreSQL's index, and no form has one. */
const LONGEST_PATH = 300;

const signatureOf = (secret: string, text: string): string => sign(secret, `draft:${text}`);

/** The editor's script reads the first two parts. */
export function newTicket({ forum, viewer, request, draft, draftPath }: Context): string {
  const path = draftPath ?? request.path;
  if (!viewer.member || path.length > LONGEST_PATH) return '';
  const until = forum.now().getTime() + LIMITS.draftDays * DAY;
  const base = draft ? [draft.id, draft.savedAt.getTime()] : [];
  const text = [viewer.member.id, path, randomPassword(), until, ...base].join(' ');
  return `${text} ${signatureOf(forum.config.secret, text)}`;
}

export function ticketIn({ forum, body }: Context): DraftPage | undefined {
  const parts = anyText.parse(body._draft).split(' ', 8);
  const signature = parts.pop();
  const isSignedWith = (secret?: string) =>
    secret && signature && sameSecret(signature, signatureOf(secret, parts.join(' ')));
  if (![forum.config.secret, forum.config.oldSecret].some(isSignedWith)) return undefined;
  const [memberId, path = '', id = '', until, baseId, savedAt] = parts;
  if (Number(until) < forum.now().getTime()) return undefined;
  const base = baseId ? { id: baseId, savedAt: Number(savedAt) } : undefined;
  return { id, memberId: Number(memberId), path, base };
}
