import { Readable } from 'node:stream';
import { stringify } from 'csv-stringify/sync';
import { STATES } from '../../access/standing.js';
import { can } from '../../access/viewer.js';
import { say } from '../../base/message.js';
import { dailyBackupOf } from '../../models/backups/daily.js';
import { parse } from '../../models/forms/fields.js';
import { exportMembers, listMembers, memberFilter } from '../../models/members/member-list.js';
import { recentOverloads } from '../../models/overloads.js';
import { saveSettings } from '../../models/settings/general.js';
import { checklistFor, checklistForm } from '../../models/setup/checklist.js';
import { statistics } from '../../models/statistics.js';
import type { Controller } from '../../web/context.js';
import { file, page, redirect } from '../../web/results.js';

export const show: Controller = async ({ forum, site, viewer, pageNumber, query }) => {
  const filter = memberFilter.parse(query);
  const figures = await statistics(forum, viewer);
  return page('admin/home', {
    figures,
    checklist: can(viewer, 'settings.manage') && (await checklistFor(forum, site)),
    daily: can(viewer, ['settings.manage', 'backups.download']) && (await dailyBackupOf(forum)),
    overloads: await recentOverloads(forum, viewer),
    filter,
    states: STATES.map((id) => ({ id, name: id })),
    members: can(viewer, 'members.list') && (await listMembers(forum, viewer, filter, pageNumber)),
  });
};

export const updateSuggestions: Controller = async ({ forum, viewer, body }) => {
  await saveSettings(forum, viewer, parse(checklistForm, body));
  return redirect('/admin', say('The settings have been saved.'));
};

export const resumeSending: Controller = async ({ forum, viewer }) => {
  await saveSettings(forum, viewer, { restoredFrom: '' });
  return redirect('/admin', say('Mail and webhooks have been resumed.'));
};

/** Excel needs the mark to read UTF-8. Quoting everything holds where it splits at semicolons. */
async function* asCsv(batches: AsyncIterable<string[][]>): AsyncGenerator<string> {
  yield '\uFEFF';
  for await (const rows of batches)
    yield stringify(rows, { escape_formulas: true, quoted: true, record_delimiter: 'windows' });
}

export const exportCsv: Controller = async ({ forum, viewer, query }) => {
  const rows = await exportMembers(forum, viewer, memberFilter.parse(query));
  const content = Readable.from(asCsv(rows), { objectMode: false });
  return file({ type: 'text/csv', content, download: 'members.csv' });
};
