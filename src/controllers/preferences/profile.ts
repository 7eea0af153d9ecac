import { z } from 'zod';
import { memberOf } from '../../access/viewer.js';
import { say } from '../../base/message.js';
import { LOCALE_CHOICES } from '../../i18n/locales.js';
import { makeIcon, preferencesForm, savePreferences } from '../../models/accounts/preferences.js';
import {
  filledFieldsOf,
  parseWithValues,
  type FilledField,
} from '../../models/profile-fields/values.js';
import type { Context, Controller } from '../../web/context.js';
import { page, redirect, sameForm } from '../../web/results.js';

/** An icon that was previewed comes back in the form, since a browser does not choose a file twice. */
const previewedIn = ({ body }: Context): string => z.base64().catch('').parse(body.previewedIcon);

export const ownFields = ({ forum, site, viewer }: Context): Promise<FilledField[]> =>
  filledFieldsOf(forum.db.read, site, viewer, memberOf(viewer));

export const edit: Controller = async (context) =>
  page('preferences/profile', {
    ...LOCALE_CHOICES,
    fields: await ownFields(context),
    previewedIcon: previewedIn(context),
  });

export const update: Controller = async (context) => {
  const { forum, viewer, body, upload, files } = context;
  if (body.preview) {
    if (upload) body.previewedIcon = (await makeIcon(forum, viewer, upload)).toString('base64');
    files.length = 0;
    return sameForm({});
  }
  const previewed = previewedIn(context) ? Buffer.from(previewedIn(context), 'base64') : undefined;
  await savePreferences(
    forum,
    viewer,
    parseWithValues(preferencesForm, await ownFields(context), body),
    upload ?? previewed,
  );
  return redirect('/preferences', say('Your preferences have been saved.'));
};
