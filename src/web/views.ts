// Three ways to render, each of which is given only what its cache key covers: a page sees the whole
// request, a partial sees the viewer and its arguments, and a shared list sees neither.

import nunjucks from 'nunjucks';
import type { Author } from '../access/viewer.js';
import { fingerprint, randomToken } from '../base/digest.js';
import { defaultIconUrl } from '../content/default-icon.js';
import { translator } from '../i18n/translator.js';
import { publicUrl } from '../models/core/forum.js';
import { loginOptions } from '../models/logins/passkeys.js';
import { needsConfirmation } from '../models/members/confirmed.js';
import { assetPath } from './assets.js';
import type { Context } from './context.js';
import { tokenFor } from './csrf.js';
import { datesIn } from './dates.js';
import { formState } from './forms.js';
import { iconPath } from './paths.js';
import { templates } from './templates.js';

export type Html = nunjucks.runtime.SafeString;

/** Marks that stand in cached HTML for what differs between readers. No member can know them. */
const TOKEN_SLOT = randomToken();
const READER_SLOT = randomToken();

/** What is the same for all who read in one language and time zone. */
function sharedValues({ forum, site, viewer: { locale } }: Context): object {
  return {
    site,
    t: translator(locale.language),
    dates: datesIn(locale),
    url: (...parts: (string | number)[]) => forum.config.mount + parts.join('/'),
    iconUrl: (member: Author | null) =>
      member && !member.iconVersion
        ? new nunjucks.runtime.SafeString(defaultIconUrl(member.id))
        : forum.config.mount + (member ? iconPath(member) : assetPath('nobody.svg')),
    publicUrl: (path: string) => publicUrl(forum, path),
  };
}

export function sharedKey({ site, viewer: { locale } }: Context): string {
  return `${site.version ?? ''} ${locale.language} ${locale.timeZone}`;
}

/** Rights follow from the site and the member, so these two are all that a partial knows of its viewer. */
const viewerKeys = new WeakMap<Context, string>();

function viewerKey(context: Context): string {
  const key =
    viewerKeys.get(context) ??
    fingerprint(sharedKey(context) + JSON.stringify(context.viewer.member));
  viewerKeys.set(context, key);
  return key;
}

/** A part of many pages, such as the header. It is kept under everything that it is given, which must be plain data. */
export function renderPartial(context: Context, template: string, data: object = {}): string {
  const { forum, site, viewer } = context;
  const key = `partial ${viewerKey(context)} ${template} ${JSON.stringify(data)}`;
  const known = forum.cache.get(key);
  if (typeof known === 'string') return known;
  const { member, locale, permissions, categories } = viewer;
  const html = templates
    .render('layouts/partial.njk', {
      ...sharedValues(context),
      viewer: { member, locale, permissions, categories },
      mustConfirm: needsConfirmation(forum, viewer),
      form: formState(),
      csrfToken: TOKEN_SLOT,
      template: `${template}.njk`,
      ...data,
    })
    // Trimming also joins the many pieces that a template's output is made of.
    .trim();
  if (site.version) forum.cache.set(key, html);
  return html;
}

/** A list that all readers see alike, cut at each `readerSlot`, where `fillSlots` puts what is one reader's own. */
export function renderShared(context: Context, template: string, data: object): string[] {
  return templates
    .render('layouts/partial.njk', {
      ...sharedValues(context),
      readerSlot: READER_SLOT,
      template: `${template}.njk`,
      ...data,
    })
    .split(READER_SLOT);
}

export function fillSlots(pieces: string[], fillings: string[]): Html {
  return new nunjucks.runtime.SafeString(
    pieces.reduce((html, piece, at) => html + piece + (fillings[at] ?? ''), ''),
  );
}

export function renderPage(context: Context, template: string, data: object): string {
  const { forum, viewer, request } = context;
  const { mount, mail, sms, sso } = forum.config;
  const html = templates.render(`${template}.njk`, {
    ...sharedValues(context),
    viewer,
    // After a POST there is no address to come back to.
    here: request.method === 'POST' ? '/' : request.originalUrl.slice(mount.length) || '/',
    offers: { mail: Boolean(mail), sms: Boolean(sms), sso: sso?.name },
    passkeyOptions: () => loginOptions(forum, viewer),
    mustConfirm: needsConfirmation(forum, viewer),
    fileWasSent: context.files.length > 0,
    now: forum.now(),
    csrfToken: TOKEN_SLOT,
    partial: (name: string, values?: object) =>
      new nunjucks.runtime.SafeString(renderPartial(context, name, values)),
    ...data,
  });
  return html.includes(TOKEN_SLOT) ? html.replaceAll(TOKEN_SLOT, tokenFor(context)) : html;
}
