import type { Audience } from '../../access/visibility.js';
import { digest } from '../../base/digest.js';
import type { Key } from '../writer/ledger.js';
import type { SourceMember } from '../writer/members.js';
import type { Run } from '../writer/run.js';
import type { Archive, StoredMail } from './archive.js';

type Sender = Pick<StoredMail, 'name' | 'address'>;

const NAMELESS = 'Sender ';
const ADDRESS =
  /[<([]?[^\s<([]{1,100}(@| at | ?[([]at?[)\]] ?)[\p{L}\p{N}_-]+(\.[\p{L}\p{N}_-]+)+[>)\]]?/gu;

/** A digest, as the ledger outlives a deleted member. */
export const senderKey = ({ name, address }: Sender): Key => ['mbox:user', digest(address || name)];

/** Empty if it is only their address or its first half, which a masked `a…@example.org` would complete. */
function nameOf({ name, address }: Sender): string {
  const own = name.replace(ADDRESS, '').replace(/^['"\s]+|['"\s]+$/g, '');
  const [mailbox] = address.split('@');
  // "Ivan" is a name, also at ivan@example.org.
  return own.toLowerCase() === mailbox && !/^\p{Lu}\p{L}*$/u.test(own) ? '' : own;
}

async function lastNumber({ forum }: Run): Promise<number> {
  const members = await forum.db.read.member.findMany({
    where: { displayName: { startsWith: NAMELESS } },
    select: { displayName: true },
  });
  return members.reduce(
    (last, { displayName }) => Math.max(last, Number(/ (\d{1,9})$/.exec(displayName)?.[1] ?? 0)),
    0,
  );
}

/** Anyone can write any address into a mail, so an account is unconfirmed until its owner proves theirs. */
export async function mboxSenders(
  run: Run,
  archive: Archive,
  profileAudience: Audience,
): Promise<SourceMember[]> {
  let number = await lastNumber(run);
  return archive.senders().map((sender) => ({
    key: senderKey(sender),
    displayName: nameOf(sender) || `${NAMELESS}${++number}`,
    email: sender.address || undefined,
    isUnconfirmed: true,
    profileAudience,
    createdAt: new Date(sender.since),
  }));
}
