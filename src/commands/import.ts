import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { removeAtExit } from '../base/files.js';
import { inEnglish } from '../base/message.js';
import { SECOND } from '../base/time.js';
import { parseDatabaseUrl } from '../config/urls.js';
import { openForum } from '../forum.js';
import type { Importer } from '../importers/registration.js';
import type { Tally } from '../importers/writer/run.js';
import { restore } from '../models/backups/restoring.js';
import { linesOf } from '../models/backups/saving.js';
import type { Forum } from '../models/forum.js';
import { countQueued } from '../models/search-index/changes.js';
import { buildIndex } from '../models/search-index/upkeep.js';
import { chooseRelated } from '../models/search/related.js';
import { hasAdministrator } from '../models/setup/first-admin.js';
import { progressBar } from './progress.js';
import { withForum } from './running.js';

/** About as many as are indexed in half a minute. */
const MOST_INDEXED_AT_ONCE = 20_000;
const INDEXING_MS = 45 * SECOND;
const SET_UP_BY_IMPORT =
  'The imported administrators now run this forum, so it has no set-up link. Log in as one of them, or make another with "stoa user create EMAIL --role ADMIN".';
const NOT_CAUGHT_UP =
  'What an earlier run imported stays as it was. Bans, edits and deletions in the source since then do not come over: repeat them here, or import into an empty forum.';

function report({ added, left, notes }: Tally, verb: string): void {
  const counts = [...added].map(([kind, count]) =>
    inEnglish('{count} {things}', {
      count,
      things: count === 1 ? kind : `${kind.replace(/y$/, 'ie')}s`,
    }),
  );
  console.log(`${verb} ${counts.join(', ')}.`);
  for (const [reason, number] of left)
    console.log(inEnglish('Left out {number}: {reason}.', { number, reason }));
  for (const note of notes) console.log(note);
  if (left.has('already imported')) console.log(NOT_CAUGHT_UP);
}

/** A dry run is a real one on a copy that is then thrown away, so its figures are the real ones. */
async function onCopy({ config }: Forum, work: (copy: Forum) => Promise<Tally>): Promise<Tally> {
  const folder = mkdtempSync(join(tmpdir(), 'stoa-dry-run-'));
  removeAtExit(folder);
  const copy = await openForum(
    { ...config, database: parseDatabaseUrl(`file:${join(folder, 'stoa.db')}`) },
    { bcryptCost: 4 },
  );
  try {
    await restore(copy.config, linesOf(config));
    return await work(copy);
  } finally {
    await copy.db.close();
  }
}

/** A small forum is ready at once. A large one should not stay closed until its index is. */
async function indexImported(forum: Forum): Promise<void> {
  const timeIsUp = AbortSignal.timeout(INDEXING_MS);
  const isSmall = (await countQueued(forum.db.read, MOST_INDEXED_AT_ONCE)) < MOST_INDEXED_AT_ONCE;
  if (isSmall && (await buildIndex(forum, timeIsUp))) await chooseRelated(forum, timeIsUp);
  else console.log('Stoa will finish the search index while it serves. Search works meanwhile.');
}

export function runImport(
  importer: Importer,
  source: string,
  options: { dryRun?: boolean },
): Promise<void> {
  const work = async (forum: Forum) => {
    forum.db.expectBulk();
    const wasSetUp = await hasAdministrator(forum.db.read);
    const tally = await importer(forum, source, options as never, progressBar());
    if (!wasSetUp && (await hasAdministrator(forum.db.read))) tally.notes.push(SET_UP_BY_IMPORT);
    return tally;
  };
  return withForum(async (forum) => {
    if (options.dryRun) report(await onCopy(forum, work), 'Nothing was changed. This would import');
    else {
      report(await work(forum), 'Imported');
      await forum.db.updateStatistics();
      await indexImported(forum);
    }
  });
}
