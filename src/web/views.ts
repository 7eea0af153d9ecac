import nunjucks from 'nunjucks';
import * as permissions from '../access/permissions.js';
import * as policies from '../access/policies.js';
import { isGranted, withInherited } from '../access/rights.js';
import { isIndefinite, statesOf } from '../access/standing.js';
import { can } from '../access/viewer.js';
import { LIMITS } from '../limits.js';
import { format, type Message, type Values } from '../message.js';
import { loginOptions } from '../models/logins/passkeys.js';
import { needsConfirmation } from '../models/members/addresses.js';
import { handleFor } from '../models/members/handles.js';
import { versionOf } from '../models/posts/reading.js';
import { packagePath } from '../package-path.js';

import { assetPath } from './assets.js';
import type { Context } from './context.js';
import { tokenFor } from './csrf.js';
import { datesIn } from './dates.js';
import * as paths from './paths.js';

/** The first, the last and those around the current page, with 0 for a gap. */
function pageNumbers(current: number, pages: number): number[] {
  const shown = [...new Set([1, current - 1, current, current + 1, pages])].filter(
    (n) => n >= 1 && n <= pages,
  );
  return shown.flatMap((n, index) => (n - (shown[index - 1] ?? 0) > 1 ? [0, n] : [n]));
}

function byId<T extends { id: unknown }>(items: T[], id: unknown): T | undefined {
  return items.find((item) => item.id === id);
}

function t(message: string | Message, values?: Values): string {
  return typeof message === 'string'
    ? format(message, values)
    : format(message.text, message.values);
}

const templates = new nunjucks.Environment(new nunjucks.FileSystemLoader(packagePath('views')), {
  autoescape: true,
  throwOnUndefined: true,
  trimBlocks: true,
  lstripBlocks: true,
});

const globals = {
  ...policies,
  ...paths,
  ...permissions,
  assetPath,
  byId,
  can,
  handleFor,
  isGranted,
  isIndefinite,
  pageNumbers,
  statesOf,
  t,
  versionOf,
  withInherited,
  LIMITS,
};
for (const [name, value] of Object.entries(globals)) templates.addGlobal(name, value);

export function renderPage(context: Context, template: string, data: object): string {
  const { forum, site, viewer, request } = context;
  const { mount, mail, sms, sso } = forum.config;
  return templates.render(`${template}.njk`, {
    site,
    viewer,
    // After a POST there is no address to come back to.
    here: request.method === 'POST' ? '/' : request.originalUrl.slice(mount.length) || '/',
    offers: { mail: Boolean(mail), sms: Boolean(sms), sso: sso?.name },
    passkeyOptions: () => loginOptions(forum, viewer),
    mustConfirm: needsConfirmation(forum, viewer),
    fileWasSent: request.file !== undefined,
    now: forum.now(),
    dates: datesIn(site.settings),
    url: (...parts: (string | number)[]) => mount + parts.join('/'),
    csrfToken: () => tokenFor(context),
    ...data,
  });
}
