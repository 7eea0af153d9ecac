import { fold } from '../../content/text.js';
import { permalinkKey } from '../writer/old-link-forms.js';
import type { SourceRedirect } from '../writer/redirects.js';
import { leaveOut } from '../writer/run.js';
import type { Board } from '../boards/software.js';

const TARGETS = [
  ['post_id', 'post'],
  ['topic_id', 'topic'],
  ['category_id', 'forum'],
  ['user_id', 'user'],
] as const;

export async function* discourseRedirects({
  run,
  pages,
  key,
}: Board): AsyncGenerator<SourceRedirect> {
  for await (const permalinks of pages('permalinks', 'id'))
    for (const { text, number } of permalinks) {
      const [column, kind] = TARGETS.find(([column]) => number(column)) ?? [];
      if (kind) yield { key: permalinkKey(kind, text('url')), to: key(kind, number(column)) };
      else leaveOut(run, 'permalinks to tags and to other sites');
    }
  // A link can have a slug and no id.
  for (const [table, kind] of [
    ['categories', 'forum'],
    ['topics', 'topic'],
  ] as const)
    for await (const rows of pages(table, 'id'))
      for (const { text, number } of rows)
        if (text('slug'))
          yield { key: key(`named-${kind}`, fold(text('slug'))), to: key(kind, number('id')) };
}
