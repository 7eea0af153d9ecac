import { demandFresh, memberOf, type Viewer } from '../../access/viewer.js';
import { streamJson } from '../../base/json-stream.js';
import { MODELS } from '../../db/generated/models.js';
import { pick, select, table, type Source } from '../../db/select.js';
import { recordAudit } from '../audit/recording.js';
import type { Forum } from '../forum.js';
import type { Exporting } from '../tables/declaration.js';
import { TABLES } from '../tables/tables.js';

const RELATIONS = MODELS.Member.relations;

/** In SQL, as a member can have tens of thousands of likes or read marks. */
function relatedRows({ db, memberId }: Exporting, name: string, columns: string[]) {
  const { model, to } = RELATIONS[name as keyof typeof RELATIONS];
  const related = table(model) as unknown as Source<Record<string, unknown>>;
  return db.rows(
    select(pick(related, ...columns))`FROM ${related} WHERE ${related[to[0]]} = ${memberId}`,
  );
}

async function* fieldsOf(exporting: Exporting): AsyncGenerator<[string, unknown]> {
  for (const { export: part } of TABLES) {
    if (typeof part === 'function') yield* Object.entries(await part(exporting));
    else if (part)
      for (const [name, columns] of Object.entries<string[]>(part))
        yield [name, await relatedRows(exporting, name, columns)];
  }
}

/** All that the forum keeps about a member, as each table declares it. It is JSON, and is read as it is taken. */
export async function exportOwnData(forum: Forum, viewer: Viewer): Promise<AsyncIterable<string>> {
  demandFresh(viewer);
  const memberId = memberOf(viewer).id;
  await forum.db.write((tx) => recordAudit(forum, tx, viewer, 'account.exported', { memberId }));
  return streamJson(fieldsOf({ forum, db: forum.db.read, viewer, memberId }));
}
