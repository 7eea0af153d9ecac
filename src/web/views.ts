import nunjucks from 'nunjucks';
import * as permissions from '../access/permissions.js';
import * as policies from '../access/policies.js';
import { isGranted, withInherited } from '../access/rights.js';
import { isIndefinite, loginBlockOf, statesOf } from '../access/standing.js';
import { can } from '../access/viewer.js';
import { MEGABYTE } from '../base/bytes.js';
import { randomToken } from '../base/digest.js';
import { packagePath } from '../base/package-path.js';
import { LIMITS } from '../config/limits.js';
import { thumbnailSize } from '../content/images/formats.js';
import { translator } from '../i18n/translator.js';
import { cachedText } from '../models/core/caching.js';
import { publicUrl } from '../models/core/forum.js';
import { loginOptions } from '../models/logins/passkeys.js';
import { needsConfirmation } from '../models/members/confirmed.js';
import { handleFor } from '../models/members/handles.js';
import { editVersionOf } from '../models/posts/edit-conflicts.js';
import { tagsOf } from '../models/threads/tags.js';
import { assetPath } from './assets.js';
import type { Context } from './context.js';
import { tokenFor } from './csrf.js';
import { datesIn, minuteOf } from './dates.js';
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
  /** Keeps a right-to-left name from reordering the sentence around it. */
  isolated: (name: string) => `\u2068${name}\u2069`,
  loginBlockOf,
  pageNumbers,
  statesOf,
  tagsOf,
  thumbnailSize,
  editVersionOf,
  withInherited,
  LIMITS,
  MEGABYTE,
};
for (const [name, value] of Object.entries(globals)) templates.addGlobal(name, value);

/** JSON for a script element, which nothing in it can close. */
templates.addFilter(
  'scriptJson',
  (value: unknown) =>
    new nunjucks.runtime.SafeString(JSON.stringify(value).replaceAll('<', '\\u003c')),
);

/** Stands for the token until a page is complete, so that a cached fragment can hold a form. No member can know it. */
const TOKEN_SLOT = randomToken();

export function renderPage(context: Context, template: string, data: object): string {
  const { forum, site, viewer, request } = context;
  const { mount, mail, sms, sso } = forum.config;
  const fragmentKey = `fragment:${site.stamp ?? ''}:${viewer.locale.language}:${viewer.locale.timeZone}:`;
  const html = templates.render(`${template}.njk`, {
    site,
    viewer,
    // After a POST there is no address to come back to.
    here: request.method === 'POST' ? '/' : request.originalUrl.slice(mount.length) || '/',
    offers: { mail: Boolean(mail), sms: Boolean(sms), sso: sso?.name },
    passkeyOptions: () => loginOptions(forum, viewer),
    mustConfirm: needsConfirmation(forum, viewer),
    fileWasSent: context.files.length > 0,
    t: translator(viewer.locale.language),
    publicUrl: (path: string) => publicUrl(forum, path),
    now: forum.now(),
    minute: minuteOf(forum.now()),
    dates: datesIn(viewer.locale),
    url: (...parts: (string | number)[]) => mount + parts.join('/'),
    csrfToken: TOKEN_SLOT,
    /** For `{% call %}`. The key must name all that the block shows of the viewer. A guest's page is kept whole instead. */
    fragment: (key: unknown[], { caller }: { caller: () => { val: string } }) =>
      viewer.member && site.stamp
        ? new nunjucks.runtime.SafeString(
            cachedText(forum, fragmentKey + JSON.stringify(key), () => caller().val),
          )
        : caller(),
    ...data,
  });
  return html.includes(TOKEN_SLOT) ? html.replaceAll(TOKEN_SLOT, tokenFor(context)) : html;
}
