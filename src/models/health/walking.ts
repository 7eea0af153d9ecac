import type { RowReader } from '../../db/database.js';
import { select, table } from '../../db/select.js';

/** The ids of a whole table, so many at a time. */
export async function* idsOf(
  db: RowReader,
  model: 'Post' | 'Thread',
  atOnce: number,
): AsyncGenerator<number[]> {
  const from = table(model);
  for (let last = 0; ;) {
    const rows = await db.rows(
      select({
        id: from.id,
      })`FROM ${from} WHERE ${from.id} > ${last} ORDER BY ${from.id} LIMIT ${atOnce}`,
    );
    if (rows.length === 0) return;
    yield rows.map(({ id }) => id);
    last = rows.at(-1)?.id ?? last;
  }
}
