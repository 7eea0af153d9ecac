// How a member is found by name.

import { fold } from '../../content/text.js';
import { spaced, wordsIn } from '../../content/words.js';
import type { Prisma } from '../../db/database.js';
import { restWhileBusy } from '../background.js';
import type { Forum } from '../forum.js';
import { inIdOrder } from '../paging/pages.js';

const RENEWED_AT_ONCE = 200;

/** To be stored with each change of a display name. */
export function nameKeysOf(
  displayName: string,
  handle: string,
): { nameKey: string; nameWords: string } {
  const spellings = new Set([displayName, handle].map((name) => wordsIn(name).join(' ')));
  return { nameKey: fold(displayName), nameWords: spaced([...spellings]) };
}

/** Members whose name or handle has these words, the last of them perhaps unfinished. Punctuation alone finds nobody. */
export function namedLike(typed: string, from: 'wordStart' | 'anywhere'): Prisma.MemberWhereInput {
  if (!typed) return {};
  const words = wordsIn(typed).join(' ');
  if (!words) return { id: 0 };
  return { nameWords: { contains: from === 'wordStart' ? ` ${words}` : words } };
}

/** After a change to how words are folded. */
export async function renewNames(forum: Forum, signal?: AbortSignal): Promise<void> {
  for await (const members of inIdOrder(RENEWED_AT_ONCE, (batch) =>
    forum.db.read.member.findMany({ ...batch, select: { id: true } }),
  )) {
    if (signal?.aborted) return;
    await forum.db.write(async (tx) => {
      const where = { id: { in: members.map(({ id }) => id) } };
      for (const { id, displayName, handle, nameWords } of await tx.member.findMany({ where })) {
        const keys = nameKeysOf(displayName, handle);
        if (keys.nameWords !== nameWords) await tx.member.updateMany({ where: { id }, data: keys });
      }
    });
    await restWhileBusy();
  }
}
