// Registering with a password: the form, and the confirmation that ends it.

import { z } from 'zod';
import type { Account, Viewer } from '../../access/viewer.js';
import { say } from '../../base/message.js';
import { Refusal } from '../../base/refusal.js';
import type { Reader, Transaction } from '../../db/database.js';
import { anyText } from '../forms/fields.js';
import type { Forum } from '../forum.js';
import { recordEvent } from '../events/events.js';
import { findInvitation, spendInvitation } from '../invitations/accepting.js';
import { captchaResponse, checkCaptcha } from '../logins/captcha.js';
import { proveAddress } from '../logins/first-proof.js';
import { demandOwnLogins } from '../logins/own-logins.js';
import { linkEnded } from '../logins/tokens.js';
import { newAccount } from '../members/creation.js';
import { findAccount } from '../members/lookup.js';
import { nameKeysOf } from '../members/names.js';
import { storePassword } from '../passwords/changes.js';
import { hashChosen } from '../passwords/choosing.js';
import { storeValues, type FieldValues } from '../profile-fields/values.js';
import { currentSite } from '../site/site.js';
import { checkAnswer } from '../spam/question.js';
import { refuseListedWords } from '../spam/screening.js';
import { admissionOf, beginRegistration, enrol, type Admission } from './admission.js';
import {
  awaitConfirmation,
  endRegistrations,
  registrationByLink,
  registrationByTicket,
  type Registration,
} from './pending-registrations.js';

/** `homepage` is a honeypot: people never see the field, and robots fill it in. */
export const registrationForm = newAccount.extend({
  homepage: z.unknown().optional(),
  ...captchaResponse.shape,
  answer: anyText,
});

export interface Registered {
  id: number;
  displayName: string;
  next: string;
  hasPassword: boolean;
  pending: boolean;
}

/** One that was imported, or made while the forum had no mail. It goes to whoever proves the address. */
function unconfirmedHolder(db: Reader, email: string): Promise<Account | null> {
  return findAccount(db, { email, emailConfirmed: false });
}

async function takeOver(
  forum: Forum,
  tx: Transaction,
  viewer: Viewer,
  { invitation }: Admission,
  holder: Account,
  { email, displayName, hash }: Registration,
): Promise<number> {
  const memberId = holder.id;
  await proveAddress(forum, tx, viewer, { memberId, recipient: email }, false);
  if (hash) await storePassword(forum, tx, memberId, hash);
  await tx.member.update({
    where: { id: memberId },
    data: { displayName, ...nameKeysOf(displayName, holder.handle) },
  });
  if (displayName !== holder.displayName)
    await recordEvent(forum, tx, viewer, { type: 'member.renamed', memberId });
  for (const roleId of invitation ? (await spendInvitation(forum, tx, invitation)).roleIds : [])
    if (!(await tx.memberRole.count({ where: { memberId, roleId } })))
      await tx.memberRole.create({ data: { memberId, roleId } });
  return memberId;
}

async function openAccount(
  forum: Forum,
  tx: Transaction,
  viewer: Viewer,
  admission: Admission,
  registration: Registration,
  emailConfirmed: boolean,
): Promise<Registered> {
  const { email, displayName, hash, values, next } = registration;
  const holder = emailConfirmed ? await unconfirmedHolder(tx, email) : null;
  const id = holder
    ? await takeOver(forum, tx, viewer, admission, holder, registration)
    : await enrol(forum, tx, viewer, admission, { email, displayName, hash, emailConfirmed });
  await storeValues(tx, id, new Map(values));
  await endRegistrations(tx, email);
  const { pending } = holder ?? admission;
  return { id, displayName, next, pending, hasPassword: hash !== undefined };
}

/** Gives the new member or, while their address waits to be confirmed, a ticket for this browser. */
export async function register(
  forum: Forum,
  viewer: Viewer,
  {
    email,
    displayName,
    password,
    homepage,
    answer,
    values,
    ...captcha
  }: z.infer<typeof registrationForm> & { values: FieldValues },
  next: string,
): Promise<Registered | { ticket: string }> {
  const { settings } = await currentSite(forum);
  demandOwnLogins(forum.config, settings);
  const invited = await findInvitation(forum, forum.db.read, viewer.invitation);
  // With both, either will do. The question never changes, so a wrong answer counts as an attempt, and a misread picture does not.
  const isAsked =
    settings.question !== '' && !(settings.registrationCaptcha && (captcha.captcha || !answer));
  if (!invited && !isAsked && settings.registrationCaptcha)
    await checkCaptcha(forum, viewer, captcha);
  const admission = await beginRegistration(forum, viewer, email);
  if (!invited && isAsked) checkAnswer(settings, answer);
  refuseListedWords(settings, [['displayName', displayName]]);
  if (homepage)
    throw new Refusal(422, say('A hidden field was filled in. Please try again without autofill.'));

  const hash = await hashChosen(forum, password);
  const { invitation } = admission;
  const registration = { email, displayName, hash, values: [...values], invitation, next };
  // An invitation that was mailed to this address has proved it.
  const isProved = invited?.email === email;
  if (forum.config.mail && !isProved)
    return { ticket: await awaitConfirmation(forum, viewer, registration) };
  return forum.db.write((tx) => openAccount(forum, tx, viewer, admission, registration, isProved));
}

/**
 * What this link would confirm, if it is a registration's. Anyone can register any address, so a
 * password counts only in the browser that chose it, whichever of the address's links is opened there.
 */
export async function findRegistration(
  forum: Forum,
  token: string,
  ticket?: string,
): Promise<(Registration & { holder: Account | null }) | undefined> {
  const { read } = forum.db;
  const linked = await registrationByLink(forum, read, token);
  if (!linked) return undefined;
  const own = await registrationByTicket(forum, read, ticket);
  return {
    ...(own?.email === linked.email ? own : { ...linked, hash: undefined }),
    holder: await unconfirmedHolder(read, linked.email),
  };
}

/** Makes the account, on the terms that hold now. */
export async function confirmRegistration(
  forum: Forum,
  viewer: Viewer,
  registration: Registration,
  { token, password }: { token: string; password?: string },
): Promise<Registered> {
  const { email, invitation } = registration;
  demandOwnLogins(forum.config, (await currentSite(forum)).settings);
  const admission = await admissionOf(forum, { ...viewer, invitation }, email);
  const hash = password ? await hashChosen(forum, password) : registration.hash;
  return forum.db.write(async (tx) => {
    if (!(await registrationByLink(forum, tx, token))) throw linkEnded();
    return openAccount(forum, tx, viewer, admission, { ...registration, hash }, true);
  });
}
