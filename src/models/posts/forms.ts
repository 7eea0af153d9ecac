import { z } from 'zod';
import { say } from '../../base/message.js';
import { invalid } from '../../base/refusal.js';
import { LIMITS } from '../../config/limits.js';
import { markdownFor } from '../../content/post-markup.js';
import type { Attachment } from '../attachments/reading.js';
import { blankOr, id, line, many, paragraphs } from '../forms/fields.js';
import { pollInput, type PollInput } from '../polls/form.js';
import { tags } from '../threads/tags.js';

export const CHOOSE_CATEGORY = 'Choose one of the categories.';

export const title = line(LIMITS.title);

export const postFields = z.object({
  body: paragraphs({ ...LIMITS.post, min: 0 })
    .default('')
    .describe('Markdown. Left empty, it is made to show the attachments.'),
  attachmentIds: many(id()).optional(),
});

export type PostInput = z.infer<typeof postFields> & {
  replyToId?: number;
  /** Of the thread that it starts. */
  title?: string;
  tags?: string[];
  poll?: PollInput | null;
};

/** Checked along with the other fields, so that a form shows all its faults at once. */
export function needingContent<Schema extends z.ZodType<PostInput>>(schema: Schema): Schema {
  return schema.refine(({ body, attachmentIds = [] }) => body !== '' || attachmentIds.length > 0, {
    path: ['body'],
    error: 'This cannot be empty.',
    when: () => true,
  });
}

export const replyForm = needingContent(
  postFields.extend({
    replyToId: blankOr(id()).describe('The post of this thread that it replies to.'),
  }),
);

export const placeForm = z.object({ title, categoryId: id(CHOOSE_CATEGORY), tags });

export const threadForm = needingContent(
  postFields.extend(placeForm.shape).extend({ poll: pollInput.nullish() }),
);

/** A post may be only its files. */
export function textOr(body: string, files: Attachment[]): string {
  const text = body || files.map(markdownFor).join('\n\n');
  if (!text) throw invalid({ body: say('This cannot be empty.') });
  return text;
}
