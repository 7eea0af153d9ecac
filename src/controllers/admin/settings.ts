import { say } from '../../base/message.js';
import { STEMMERS } from '../../content/stems.js';
import { LOCALE_CHOICES, type Locale } from '../../i18n/locales.js';
import { saveSettings, settingsForm } from '../../models/settings/general.js';
import { parse } from '../../models/forms/fields.js';
import type { Controller } from '../../web/context.js';
import { page, redirect } from '../../web/results.js';

function searchLanguagesIn({ language }: Locale): { id: string; name: string }[] {
  const names = new Intl.DisplayNames(language, { type: 'language' });
  return Object.keys(STEMMERS)
    .map((id) => ({ id, name: names.of(id) ?? id }))
    .sort((a, b) => a.name.localeCompare(b.name, language));
}

export const edit: Controller = ({ viewer }) =>
  page('admin/settings', { ...LOCALE_CHOICES, searchLanguages: searchLanguagesIn(viewer.locale) });

export const update: Controller = async ({ forum, viewer, body, upload }) => {
  const { removeLogo, ...settings } = parse(settingsForm, body);
  const logos = new Map((upload ?? removeLogo) ? [['logo', upload] as const] : []);
  await saveSettings(forum, viewer, settings, logos);
  return redirect('/admin/settings', say('The settings have been saved.'));
};
