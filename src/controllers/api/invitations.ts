import { z } from 'zod';
import { found } from '../../base/refusal.js';
import { createInvitations, newInvitationForm } from '../../models/invitations/making.js';
import {
  invitationsOf,
  withdrawInvitation,
  type Invitation,
} from '../../models/invitations/managing.js';
import { slicedByCount } from '../../models/paging/cursors.js';
import { act, operation } from '../../web/api/endpoint.js';
import type { Context } from '../../web/context.js';
import { listing } from './lists.js';
import { asAuthor, author, instant } from './resources.js';

const invitation = z
  .object({
    id: z.int(),
    maker: author,
    email: z.string().nullable(),
    roleIds: z.array(z.int()),
    uses: z.int(),
    used: z.int(),
    createdAt: instant,
    expiresAt: instant,
    url: z.url().nullable().describe('Only for its maker, and not if it was mailed.'),
  })
  .meta({ id: 'Invitation' });

function asInvitation(context: Context, row: Invitation): z.input<typeof invitation> {
  return { ...row, maker: asAuthor(context, row.maker) };
}

async function readInvitation(context: Context, id: number): Promise<z.input<typeof invitation>> {
  const { forum, viewer } = context;
  return asInvitation(context, found((await invitationsOf(forum, viewer, { id }))[0]));
}

export const show = operation(
  { name: 'getInvitation', summary: 'Read an invitation', response: invitation },
  (context) => readInvitation(context, context.pathId()),
);

export const index = listing(
  {
    name: 'listInvitations',
    summary: 'List your invitations or, if you edit members, everyone’s',
    item: invitation,
  },
  ({ forum, viewer }, query) =>
    slicedByCount(query, (window) => invitationsOf(forum, viewer, window)),
  asInvitation,
);

export const create = operation(
  {
    name: 'createInvitation',
    summary: 'Make a link with which people can register, or mail links',
    input: newInvitationForm,
    response: invitation.extend({
      invalid: z.array(z.string()).describe('Entries of `emails` that are no address.'),
      members: z.array(z.string()).describe('Those left out as members, if you may see addresses.'),
    }),
    creates: '/invitations',
  },
  async (context, input) => {
    const { id, invalid, members } = await createInvitations(context.forum, context.viewer, input);
    return { ...(await readInvitation(context, id)), invalid, members };
  },
);

export const destroy = act('withdrawInvitation', 'Withdraw an invitation', withdrawInvitation);
