import { z } from 'zod';
import { findImported } from '../models/imports/lookup.js';
import type { Controller } from '../web/context.js';
import { idOf } from '../web/params.js';
import { moved } from '../web/replies.js';

/** `/questions/ID/slug/ANSWER` names an answer. In `/q/ID/N` and `/a/ID/N`, N is who shared the link. */
const answerInQuestion = z.tuple([z.string(), z.string().regex(/^\d+$/)]);

export const stackExchange: Controller = async (context) => {
  const sourceId =
    answerInQuestion.safeParse(context.params.rest).data?.[1] ?? String(idOf(context));
  return moved(
    `/posts/${await findImported(context.forum, context.viewer, 'stackexchange:post', sourceId)}`,
  );
};
