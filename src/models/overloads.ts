// The times when guests had to wait, for the owner's overview. Each process records its own.

import { z } from 'zod';
import { can, type Viewer } from '../access/viewer.js';
import { after, DAY, MINUTE } from '../base/time.js';
import { cleanText } from '../content/text.js';
import type { Prisma } from '../db/database.js';
import { runInBackground } from './background.js';
import type { Forum } from './forum.js';

/** After so long without a wait, the next is another overload. */
const QUIET = 5 * MINUTE;
const KEPT = 30 * DAY;
const LISTED = 10;

/** Crawlers can make up any number of names, so only the commonest are counted on. */
const AGENTS = { counted: 1000, keptCounting: 100, stored: 5, length: 200 };

const agents = z.array(z.tuple([z.string(), z.number()]));

type Figures = Omit<Prisma.OverloadModel, 'id' | 'agents'>;

export type Overload = Figures & { agents: z.infer<typeof agents> };

const commonest = (counts: Map<string, number>, most: number): [string, number][] =>
  [...counts].sort(([, a], [, b]) => b - a).slice(0, most);

export class OverloadTally {
  private current?: { id?: number; figures: Figures; agents: Map<string, number> };
  private isSaved = true;

  constructor(private readonly forum: Forum) {}

  add(userAgent: string, isRefused: boolean): void {
    const now = this.forum.now();
    if (!this.current || after(this.current.figures.endedAt, QUIET) < now)
      this.current = {
        figures: { startedAt: now, endedAt: now, requests: 0, refused: 0 },
        agents: new Map(),
      };
    const { current } = this;
    current.figures.endedAt = now;
    current.figures.requests++;
    if (isRefused) current.figures.refused++;
    if (current.agents.size >= AGENTS.counted)
      current.agents = new Map(commonest(current.agents, AGENTS.keptCounting));
    const name = userAgent.slice(0, AGENTS.length);
    current.agents.set(name, (current.agents.get(name) ?? 0) + 1);
    this.isSaved = false;
  }

  async save(): Promise<void> {
    const { current, forum } = this;
    if (!current || this.isSaved) return;
    this.isSaved = true;
    const stored = commonest(current.agents, AGENTS.stored).map(([name, n]) => [
      cleanText(name),
      n,
    ]);
    const data = { ...current.figures, agents: JSON.stringify(stored) };
    await forum.db.write(async ({ overload }) => {
      if (current.id) await overload.updateMany({ where: { id: current.id }, data });
      else {
        await overload.deleteMany({ where: { endedAt: { lt: after(forum.now(), -KEPT) } } });
        current.id = (await overload.create({ data })).id;
      }
    });
  }

  keepSaving(signal: AbortSignal): Promise<void> {
    const rarely = { ...this.forum, pollIntervalMs: 4 * this.forum.pollIntervalMs };
    return runInBackground(rarely, signal, () => this.save().then(() => false));
  }
}

/** The latest first. */
export async function recentOverloads(forum: Forum, viewer: Viewer): Promise<Overload[]> {
  if (!can(viewer, 'settings.manage')) return [];
  const rows = await forum.db.read.overload.findMany({
    where: { endedAt: { gte: after(forum.now(), -KEPT) } },
    orderBy: { startedAt: 'desc' },
    take: LISTED,
  });
  return rows.map((row) => ({ ...row, agents: agents.parse(JSON.parse(row.agents)) }));
}
