// Links and mails that let people register, also while registration is closed.

import { z } from 'zod';
import { ROLE } from '../../access/permissions.js';
import { can, demand, memberOf, type Viewer } from '../../access/viewer.js';
import { digest } from '../../base/digest.js';
import { say } from '../../base/message.js';
import { conflict, invalid } from '../../base/refusal.js';
import { after, DAY } from '../../base/time.js';
import { LIMITS } from '../../config/limits.js';
import type { Transaction } from '../../db/database.js';
import { enqueue } from '../../mail/outbox/queueing.js';
import { staffAction } from '../audit/recording.js';
import { blankOr, id, many, paragraphs } from '../forms/fields.js';
import { idempotently } from '../forms/idempotency.js';
import type { Forum } from '../forum.js';
import { checkGrantable } from '../members/authority.js';
import { demandConfirmed } from '../members/confirmed.js';
import { consumeRateLimit } from '../rate-limits.js';
import { readAddressList } from './address-lists.js';
import { pathFor, secretOf } from './managing.js';

/** Room for other columns beside each address. */
const PASTED_LIST = { min: 0, max: 400 * LIMITS.invitationMails };

export const newInvitationForm = z.object({
  uses: blankOr(id('Enter a whole number from 1 to 10,000.', LIMITS.invitationUses)).describe(
    '1 unless you say. A mail is good once.',
  ),
  days: blankOr(id('Choose from 1 to 365 days.', LIMITS.invitationDays)).describe(
    '7 unless you say.',
  ),
  roleIds: many(id()).describe(
    'Each is given only if you could still grant it when the link is used.',
  ),
  emails: z
    .preprocess(
      (list) => (Array.isArray(list) ? list.join('\n') : list),
      paragraphs(PASTED_LIST).default(''),
    )
    .meta({ type: ['array', 'string'], items: { type: 'string' } })
    .describe(
      'Each gets a link of their own by mail, which you do not see. Names may stand beside them.',
    ),
});

/** The last invitation that was made, and the entries that got none. */
export interface Invitations {
  id: number;
  mailed: number;
  invalid: string[];
  members: string[];
}

async function mailInvitation(
  forum: Forum,
  tx: Transaction,
  viewer: Viewer,
  address: string,
  path: string,
  days: number,
): Promise<void> {
  const name = memberOf(viewer).displayName;
  await enqueue(forum, tx, 'mail', address, {
    subject: say('{name} invites you to {forum}', { name }),
    paragraphs: [
      say('{name} invites you to join {forum}.', { name }),
      say(
        'The link works once, for {count, plural, one {# day} other {# days}}. If you do not want to join, ignore this mail.',
        { count: days },
      ),
    ],
    link: { label: say('Create your account'), path },
    expiresAt: after(forum.now(), days * DAY),
  });
}

export function describeLeftOut(
  { t }: Viewer,
  { invalid, members }: Pick<Invitations, 'invalid' | 'members'>,
): string[] {
  return [
    invalid.length > 0 &&
      say('Not invited, as this is no e-mail address: {entries}.', { entries: invalid.join(', ') }),
    members.length > 0 &&
      say('Left out, as a member already: {entries}.', { entries: members.join(', ') }),
  ].flatMap((message) => (message ? t(message) : []));
}

/**
 * A member is sent nothing. Only those who may see members' addresses learn of that: for anyone
 * else the invitation is made as usual, or the form would tell who has an account.
 */
async function sortInvitees(forum: Forum, viewer: Viewer, text: string) {
  const { addresses, invalid: wrong } = readAddressList(text);
  if (text && !forum.config.mail)
    throw invalid({ emails: say('This forum cannot send mail. Make a link instead.') });
  if (addresses.length + wrong.length > LIMITS.invitationMails)
    throw invalid({ emails: say('That is too many.') });
  const where = { email: { in: addresses }, emailConfirmed: true };
  const taken = (await forum.db.read.member.findMany({ where })).flatMap(
    ({ email }) => email ?? [],
  );
  const leftOut = { invalid: wrong, members: can(viewer, 'members.list') ? taken : [] };
  const emails = addresses.filter((address) => !leftOut.members.includes(address));
  if (text && emails.length === 0) {
    const cause = describeLeftOut(viewer, leftOut).join(' ');
    throw invalid({
      emails: cause
        ? say('{cause}', { cause })
        : say('Enter an e-mail address, like name@example.org.'),
    });
  }
  return { emails, taken, leftOut };
}

export async function createInvitations(
  forum: Forum,
  viewer: Viewer,
  { uses = 1, days = 7, ...input }: z.infer<typeof newInvitationForm>,
): Promise<Invitations> {
  demand(viewer, 'members.invite');
  demandConfirmed(forum, viewer);
  const [makerId, createdAt] = [memberOf(viewer).id, forum.now()];
  const roleIds = input.roleIds.filter((id) => id !== ROLE.USER);
  const { emails, taken, leftOut } = await sortInvitees(forum, viewer, input.emails);

  const lastId = await staffAction(forum, viewer, 'members.invite', (tx, audit) =>
    idempotently(forum, tx, viewer, async () => {
      if (roleIds.length > 0 && !can(viewer, 'members.edit'))
        throw invalid({ roleIds: say('You may not give out roles.') }, 403);
      const roles = await checkGrantable(tx, viewer, roleIds);
      const open = {
        makerId,
        expiresAt: { gt: createdAt },
        used: { lt: tx.invitation.fields.uses },
      };
      if ((await tx.invitation.count({ where: open })) >= LIMITS.invitations)
        throw conflict(
          say('You can have at most {max} open invitations. Withdraw some first.', {
            max: LIMITS.invitations,
          }),
        );

      let id = 0;
      for (const email of emails.length > 0 ? emails : [undefined]) {
        const terms = {
          roleIds: JSON.stringify(roleIds),
          uses: email ? 1 : uses,
          expiresAt: after(createdAt, days * DAY),
        };
        const made = await tx.invitation.create({
          data: { hash: '', makerId, email, createdAt, ...terms },
        });
        const secret = secretOf(forum, made);
        id = made.id;
        await tx.invitation.update({ where: { id }, data: { hash: digest(secret) } });
        if (email) {
          await consumeRateLimit(forum, tx, viewer, 'mailingInvitations');
          await consumeRateLimit(forum, tx, `invitation:${digest(email)}`, 'messagesSoon');
          if (!taken.includes(email))
            await mailInvitation(forum, tx, viewer, email, pathFor(secret), days);
        }
        await audit('invitation.made', {
          detail: [`#${id}`, `uses: ${terms.uses}`, `${days} d`, ...roles].join(', '),
        });
      }
      return id;
    }),
  );
  return { id: lastId, mailed: emails.length, ...leftOut };
}
