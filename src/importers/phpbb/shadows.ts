import type { SourceRedirect } from '../../models/imports/redirects.js';
import { pagesOf, type Board } from './board.js';

/** A moved topic can leave a shadow in its old forum: a topic with an id of its own and no posts. */
export async function* phpbbShadows(board: Board): AsyncGenerator<SourceRedirect> {
  for await (const topics of pagesOf(board, 'topics', 'topic_id')) {
    for (const { text, number } of topics) {
      if (number('topic_moved_id'))
        yield {
          key: ['phpbb:topic', text('topic_id')],
          to: ['phpbb:topic', text('topic_moved_id')],
        };
    }
  }
}
