import { say } from '../../base/message.js';
import { appearanceForm, saveAppearance, logosForm } from '../../models/settings/appearance.js';
import { LOGO_NAMES, type LogoName } from '../../models/settings/logos.js';
import { saveSettings } from '../../models/settings/general.js';
import { parse } from '../../models/forms/fields.js';
import type { Controller } from '../../web/context.js';
import { page, redirect } from '../../web/results.js';

const SAVED = say('The settings have been saved.');

export const edit: Controller = () => page('admin/appearance');

export const editStylesheet: Controller = () => page('admin/stylesheet');

export const editPages: Controller = ({ site }) =>
  page('admin/pages', {
    links: site.settings.links.map(({ label, url }) => `${label} ${url}`).join('\n'),
  });

/** The two pages each send some of the same form's fields. */
export function update(back: string): Controller {
  return async ({ forum, viewer, body }) => {
    await saveAppearance(forum, viewer, parse(appearanceForm, body));
    return redirect(back, SAVED);
  };
}

export const updateLogos: Controller = async ({ forum, viewer, body, files }) => {
  const { logoOnly, removedLogos } = parse(logosForm, body);
  const uploads = new Map<LogoName, Buffer | undefined>();
  for (const name of LOGO_NAMES) {
    const file = files.find(({ field }) => field === name);
    if (file ?? removedLogos.includes(name)) uploads.set(name, file?.bytes);
  }
  await saveSettings(forum, viewer, { logoOnly }, uploads);
  return redirect('/admin/appearance', SAVED);
};
