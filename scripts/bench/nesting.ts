import { pino } from 'pino';
import { loadConfig } from '../../src/config/config.js';
import { openForum } from '../../src/forum.js';
import { storeAncestors } from '../../src/models/categories/nesting.js';
import type { Environment } from './processes.js';

/** Arranges the imported categories as a tree with four children to a parent, which makes 200 of them four deep. */
export async function nestCategories(env: Environment): Promise<void> {
  const forum = await openForum(loadConfig(env), { log: pino({ level: 'silent' }) });
  await forum.db.write(async (tx) => {
    const imported = await tx.category.findMany({
      where: { threadCount: { gt: 0 } },
      orderBy: { id: 'asc' },
    });
    for (const [at, { id }] of imported.entries())
      await tx.category.update({
        where: { id },
        data: { parentId: imported[Math.floor(at / 4) - 1]?.id },
      });
    await storeAncestors(tx);
  });
  await forum.db.close();
}
