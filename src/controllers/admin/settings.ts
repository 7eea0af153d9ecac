import { say } from '../../message.js';
import { parse } from '../../models/fields.js';
import { saveSettings, settingsForm, TIME_ZONES } from '../../models/site/configuring.js';
import { LANGUAGES } from '../../models/site/settings.js';
import type { Controller } from '../../web/context.js';
import { page, redirect } from '../../web/replies.js';

export const edit: Controller = () =>
  page('admin/settings', {
    languages: LANGUAGES,
    timeZones: TIME_ZONES.map((id) => ({ id, name: id.replaceAll('_', ' ') })),
  });

export const update: Controller = async ({ forum, viewer, body, upload }) => {
  await saveSettings(forum, viewer, parse(settingsForm, body), upload);
  return redirect('/admin/settings', say('The settings have been saved.'));
};
