import { say } from '../../base/message.js';
import { saveSpamSettings, spamSettingsForm } from '../../models/settings/spam.js';
import { parse } from '../../models/forms/fields.js';
import { countExamples, FILTER } from '../../models/spam/filter.js';
import type { Controller } from '../../web/context.js';
import { page, redirect } from '../../web/results.js';

export const edit: Controller = async ({ forum, site }) =>
  page('admin/spam', {
    examples: await countExamples(forum, site),
    FILTER,
    areLimitsOff: !forum.config.rateLimits,
  });

export const update: Controller = async ({ forum, viewer, body }) => {
  await saveSpamSettings(forum, viewer, parse(spamSettingsForm, body));
  return redirect('/admin/spam', say('The settings have been saved.'));
};
