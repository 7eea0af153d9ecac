import { Readable } from 'node:stream';
import { leave } from '../../auth/gate.js';
import { say } from '../../base/message.js';
import { archiveOwnData } from '../../models/accounts/data-archive.js';
import { exportOwnData } from '../../models/accounts/data-export.js';
import { deleteOwnAccount, deletionForm } from '../../models/accounts/deletion.js';
import { parse } from '../../models/forms/fields.js';
import type { Controller } from '../../web/context.js';
import { file, page } from '../../web/results.js';
import { briefly } from '../jobs.js';

export const show: Controller = () => page('preferences/own-data');

export const download: Controller = async ({ forum, viewer }) =>
  file({
    type: 'application/json',
    content: Readable.from(await exportOwnData(forum, viewer), { objectMode: false }),
    download: 'my-data.json',
  });

export const downloadArchive: Controller = async ({ forum, viewer }) =>
  file({
    type: 'application/x-tar',
    content: await archiveOwnData(forum, viewer),
    download: 'my-data.tar',
  });

export const confirmDeletion: Controller = () => page('preferences/deletion');

export const destroy: Controller = async (context) => {
  const deletion = parse(deletionForm, context.body);
  await briefly(context, () => deleteOwnAccount(context.forum, context.viewer, deletion));
  const gone = { ...context, viewer: { ...context.viewer, member: null } };
  return leave(gone, '/', say('Your account has been deleted.'));
};
