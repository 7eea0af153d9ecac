// What the editor's script asks for.

import { say } from '../base/message.js';
import { invalid } from '../base/refusal.js';
import { emojiMatching } from '../content/emoji.js';
import { markdownFor } from '../content/post-markup.js';
import { parse } from '../models/forms/fields.js';
import { memberQuery } from '../models/members/profiles.js';
import { completionQuery, suggestMembers } from '../models/posts/completion.js';
import type { Controller } from '../web/context.js';
import { json } from '../web/results.js';
import { previewOf, storeFiles, unpostedFiles } from './post-forms.js';

export const upload: Controller = async (context) => {
  await storeFiles(context);
  const [file] = await unpostedFiles(context);
  if (!file) throw invalid({ files: say('That file is empty.') });
  return json({ id: file.id, name: file.name, markdown: file.width ? markdownFor(file) : null });
};

export const livePreview: Controller = async (context) => json(await previewOf(context));

export const completions: Controller = async ({ forum, viewer, query }) =>
  json(await suggestMembers(forum, viewer, parse(completionQuery, query)));

export const emoji: Controller = ({ query }) => json(emojiMatching(parse(memberQuery, query).q, 6));
