import { callbackUrl, SAML_PATHS } from '../../auth/providers/protocol.js';
import { say } from '../../base/message.js';
import {
  countUnlinked,
  providerSettingsForm,
  saveProviderSettings,
} from '../../models/settings/providers.js';
import { loginSettingsForm } from '../../models/settings/general.js';
import { parse } from '../../models/forms/fields.js';
import { publicUrl } from '../../models/forum.js';
import { everyoneOutForm, logEveryoneOut } from '../../models/logins/devices.js';
import { sourcesOf } from '../../models/logins/identity-sources.js';
import type { Controller } from '../../web/context.js';
import { page, redirect } from '../../web/results.js';

export const edit: Controller = async ({ forum }) =>
  page('admin/logins', {
    sources: sourcesOf(forum.config),
    unlinked: await countUnlinked(forum),
    providers: forum.config.providers.map((provider) => ({
      name: provider.name,
      address:
        provider.kind === 'saml'
          ? publicUrl(forum, SAML_PATHS.metadata)
          : callbackUrl(forum, provider),
    })),
  });

export const update: Controller = async ({ forum, viewer, body }) => {
  await saveProviderSettings(forum, viewer, {
    ...parse(loginSettingsForm, body),
    // Only a form that has these boxes can leave them unticked.
    ...('providersOnly' in body && parse(providerSettingsForm, body)),
  });
  return redirect('/admin/logins', say('The settings have been saved.'));
};

export const endAll: Controller = async ({ forum, viewer, body }) => {
  await logEveryoneOut(forum, viewer, parse(everyoneOutForm, body));
  return redirect('/admin/logins', say('Everyone else has been logged out.'));
};
