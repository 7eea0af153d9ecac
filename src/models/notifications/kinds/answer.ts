import { matches } from '../../../db/filters.js';
import { p, table } from '../../../db/select.js';
import { sql } from '../../../db/sql.js';
import { wantsToHear } from '../../following/watching.js';
import { authorsById } from '../../members/lookup.js';
import type { Kind } from './kind.js';

export const answer: Kind = {
  headline: '{name} accepted your answer',
  async actorsOf(db, notifications) {
    const ids = notifications.map(({ actorId }) => actorId ?? 0);
    const acceptors = await authorsById(db, ids);
    return ids.map((id) => acceptors.get(id));
  },
  mail: 'direct',
  toAuthor: {
    async post(event, tx) {
      if (event.type !== 'thread.answered' && event.type !== 'thread.unanswered') return false;
      const { postId, threadId } = event;
      const id = (await tx.thread.findUnique({ where: { id: threadId } }))?.chosenAnswerId ?? 0;
      // Takes back what was said of any answer that is none now. Prisma would go through every notification.
      const n = table('Notification');
      await tx.execute(sql`DELETE FROM ${n} WHERE ${matches(n, { kind: 'answer', isRead: false })}
        AND ${n.postId} IN (SELECT ${p.id} FROM ${p} WHERE ${p.threadId} = ${threadId} AND ${p.id} <> ${id})`);
      return postId === id && { id, notifications: { none: { kind: 'answer' } } };
    },
    isFor: async (author, about, tx) =>
      author.notifyOfAnswers && (await wantsToHear(tx, author.id, about)),
  },
};
