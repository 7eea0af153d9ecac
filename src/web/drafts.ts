// Between a form's fields and its member's drafts.

import { z } from 'zod';
import { invalid } from '../base/refusal.js';
import { placeOf } from '../models/drafts/places.js';
import { type Draft, type DraftFields, draftId, draftsAt } from '../models/drafts/reading.js';
import { endDraft, saveDraft, type Typing } from '../models/drafts/storing.js';
import type { Context, Fields } from './context.js';
import { flashOf } from './flash.js';
import { type FormState, formState, WRITTEN_FIELDS } from './forms.js';
import { digestOf, shownIn } from './merging.js';

/** These go along, but make no draft by themselves. */
const CHOICES = ['recipients', 'categoryId', 'replyToId', 'pollMaxChoices', 'pollClosesAt'];
const FILES = ['attachmentIds', 'removedAttachmentIds'];
/** A webhook's address is stored only sealed. */
const SECRETS = ['url'];

const text = z.string().overwrite((typed) => typed.replace(/\r\n?/g, '\n'));
const value = text.or(z.array(text)).catch('');
const typedAt = z.coerce
  .number()
  .min(0)
  .max(2 ** 50)
  .catch(0);

/** Of an edit, only what was changed, with what it was changed from. */
function fieldsIn(body: Fields): DraftFields | undefined {
  const shown = shownIn(body) ?? {};
  const names = new Set([...WRITTEN_FIELDS, ...CHOICES, ...FILES, ...Object.keys(shown)]);
  const kept = [...names]
    .map((name) => [name, value.parse(body[name])] as const)
    .filter(([name, typed]) => {
      const before = shown[name];
      if (SECRETS.includes(name)) return false;
      if (typeof before !== 'string') return String(typed) !== String(before ?? '');
      return body[name] !== undefined && digestOf(String(typed)) !== before;
    });
  const edited = kept.flatMap(([name]) => (name in shown ? [[name, shown[name]] as const] : []));
  if (edited.length > 0)
    return { ...Object.fromEntries(kept), _shown: JSON.stringify(Object.fromEntries(edited)) };
  const isWritten = kept.some(([name, typed]) => !CHOICES.includes(name) && String(typed).trim());
  return isWritten ? Object.fromEntries(kept) : undefined;
}

export function typingIn({ body }: Context): Typing {
  return { fields: fieldsIn(body), typedAt: typedAt.parse(body._typedAt) };
}

/** Saves what the form that was sent holds, for the member whose form it is. */
export async function keepDraft(context: Context): Promise<Draft | undefined> {
  return context.ticket && saveDraft(context.forum, context.ticket, typingIn(context));
}

/** For an editor that comes back with its text. */
export async function keepEditorsDraft(context: Context, formPath?: string): Promise<void> {
  const { ticket } = context;
  if (!ticket || placeOf(ticket.path).kind === 'form') return;
  const draft = await keepDraft(context);
  if (ticket.path === formPath) context.draft = draft;
}

/** For a form that has been stored, which stands even if this fails. */
export async function endSentDraft(context: Context, formPath?: string): Promise<void> {
  const { forum, ticket } = context;
  if (ticket && ticket.path === formPath)
    await endDraft(forum, ticket, typingIn(context)).catch((error: unknown) =>
      forum.log.warn({ err: error }, 'a draft could not be ended'),
    );
}

/** Fills the page's form with the draft that `?draft=` names, or else the newest that fits. `new` names none. */
export async function resumeDraft(
  context: Context,
  path: string,
  fits: (draft: Draft) => boolean = () => true,
): Promise<void> {
  const { forum, viewer, request, query } = context;
  context.draftPath = path;
  if (!viewer.member || request.method === 'POST' || query.draft === 'new') return;
  const wanted = query.draft ? draftId.safeParse(query.draft).data : undefined;
  const drafts = await draftsAt(forum.db.read, viewer.member.id, path, wanted ? [wanted] : []);
  context.draft =
    drafts.find(({ id }) => id === wanted) ??
    drafts.find((draft) => draft.state === 'open' && fits(draft));
}

/** What a page's form starts with. */
export function resumedForm(context: Context): FormState | undefined {
  const { fileFault } = flashOf(context);
  if (!context.draft && !fileFault) return undefined;
  return formState(context.draft?.fields, fileFault && invalid({ files: fileFault }));
}
