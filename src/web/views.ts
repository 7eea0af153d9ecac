// Whatever is cached is rendered from only what its key covers. A page sees the whole request, a partial
// sees its arguments and at most the viewer, and a shared list sees nothing of the viewer but the language.

import nunjucks from 'nunjucks';
import { readableIn } from '../access/rights.js';
import type { Account, Author, Viewer } from '../access/viewer.js';
import { digest, fingerprint, randomToken } from '../base/digest.js';
import { defaultIconUrl } from '../content/default-icon.js';
import { publicUrl } from '../models/forum.js';
import { hasOwnLogins } from '../models/logins/own-logins.js';
import { loginOptions } from '../models/logins/passkeys.js';
import { needsConfirmation } from '../models/members/confirmed.js';
import { assetPath } from './assets.js';
import type { Context } from './context.js';
import { tokenFor } from './csrf.js';
import { datesIn } from './dates.js';
import { newTicket } from './draft-tickets.js';
import { formState } from './forms.js';
import { iconPath, isAdminPath } from './paths.js';
import { sessionOf } from './session-data.js';
import { render } from './templates.js';

export type Html = nunjucks.runtime.SafeString;

/** All that a page which is the same for many readers needs of a request. */
export type RenderContext = Pick<Context, 'forum' | 'site' | 'viewer'>;

/** Marks that stand in cached HTML for what differs between readers. No member can know them. */
const TOKEN_SLOT = randomToken();
const READER_SLOT = `<${fingerprint(randomToken())}>`;

/** What is the same for all who read in one language and time zone. */
function sharedValues({ forum, site, viewer: { locale, t } }: RenderContext): object {
  return {
    site,
    t,
    dates: datesIn(locale),
    url: (...parts: (string | number)[]) => forum.config.mount + parts.join('/'),
    iconUrl: (member: Author | null) =>
      member && !member.iconVersion
        ? new nunjucks.runtime.SafeString(defaultIconUrl(member.id))
        : forum.config.mount + (member ? iconPath(member) : assetPath('nobody.svg')),
    publicUrl: (path: string) => publicUrl(forum, path),
  };
}

export function localeKey({ viewer: { locale } }: RenderContext): string {
  return `${locale.language} ${locale.timeZone}`;
}

const readingKeys = new WeakMap<number[], string>();

/** The same for all who read the same categories. */
export function readingKey({ categories: { read } }: Viewer): string {
  const key = readingKeys.get(read) ?? digest(read.join());
  readingKeys.set(read, key);
  return key;
}

const accountKeys = new WeakMap<Account, string>();

function accountKey(member: Account | null): string {
  if (!member) return '';
  const key = accountKeys.get(member) ?? digest(JSON.stringify(member));
  accountKeys.set(member, key);
  return key;
}

type RenderPartial = (template: string, data?: object) => string;

/** Renders a template from these values and its arguments, which must be plain data, and keeps it under both. */
function partialsWith(
  { forum: { cache }, site }: RenderContext,
  { owner, version = '' }: { owner: string; version?: string },
  values: () => object,
): RenderPartial {
  const versions = `${site.version ?? ''} ${version}`;
  return (template, data = {}) => {
    const key = `partial ${owner} ${template} ${JSON.stringify(data)}`;
    const known = cache.get(key, versions);
    if (typeof known === 'string') return known;
    // Trimming also joins the many pieces that a template's output is made of.
    const html = render(template, Object.assign(values(), data)).trim();
    if (site.version) cache.set(key, versions, html);
    return html;
  };
}

const asHelper = (partial: RenderPartial) => (template: string, data?: object) =>
  new nunjucks.runtime.SafeString(partial(template, data));

/** For parts that show nothing of their viewer but the language. */
export function sharedPartials(context: RenderContext): RenderPartial {
  return partialsWith(context, { owner: localeKey(context) }, () => sharedValues(context));
}

/** For parts such as the rail, which show the categories that their viewer reads and nothing else of them. */
function readerPartials(context: Context): RenderPartial {
  const { site, viewer } = context;
  return partialsWith(context, { owner: `${readingKey(viewer)} ${localeKey(context)}` }, () => ({
    ...sharedValues(context),
    categories: readableIn(site, viewer),
  }));
}

/** For parts such as the header. Rights follow from the site and the member, so those two are its version. */
function viewerPartials(context: Context): RenderPartial {
  const { member, locale, permissions, categories, isSilenced } = context.viewer;
  const owner = `${member?.id ?? 0} ${localeKey(context)}`;

  const partial = partialsWith(
    context,
    { owner, version: `${accountKey(member)} ${isSilenced ?? false}` },
    () => ({
      ...sharedValues(context),
      viewer: { member, locale, permissions, categories },
      mustConfirm: needsConfirmation(context.forum, context.viewer),
      form: formState(),
      csrfToken: TOKEN_SLOT,
      readerPartial: asHelper(readerPartials(context)),
    }),
  );
  return (template, data) => {
    const html = partial(template, data);
    return html.includes(TOKEN_SLOT) ? html.replaceAll(TOKEN_SLOT, tokenFor(context)) : html;
  };
}

const readerSlot = (name: string, id: number): Html =>
  new nunjucks.runtime.SafeString(`${READER_SLOT}${name} ${id}${READER_SLOT}`);

/** A list that all readers see alike. At each `readerSlot(name, id)`, `fillSlots` puts what is one reader's own. */
export function renderShared(context: RenderContext, template: string, data: object): string {
  return render(
    template,
    Object.assign(
      sharedValues(context),
      {
        partial: asHelper(sharedPartials(context)),
        readerSlot,
      },
      data,
    ),
  );
}

/** For each name of a slot, what fills it for a post or a thread. A slot that is not named stays empty. */
export type Fillings = Partial<Record<string, (id: number) => string>>;

export function fillSlots(shared: string, fillings: Fillings = {}): Html {
  function filling(slot: string): string {
    const space = slot.indexOf(' ');
    return fillings[slot.slice(0, space)]?.(Number(slot.slice(space + 1))) ?? '';
  }
  return new nunjucks.runtime.SafeString(
    shared
      .split(READER_SLOT)
      .reduce((html, piece, at) => html + (at % 2 ? filling(piece) : piece), ''),
  );
}

/** Only a page with a form may ask for a token, which needs a session. */
const lazyToken = (context: Context): object => ({ toString: () => tokenFor(context) });

/** For a part of a page that is made anew for each reader. */
export function renderPart(context: Context, template: string, data: object): string {
  const { viewer } = context;
  return renderShared(context, template, {
    viewer,
    form: formState(),
    csrfToken: lazyToken(context),
    ...data,
  });
}

export function renderPage(context: Context, template: string, data: object): string {
  const { forum, viewer, request } = context;
  const { mount, mail, sms, providers, ldap } = forum.config;
  // Spreading objects of so many shapes takes several times as long.
  const values = Object.assign(
    sharedValues(context),
    {
      viewer,
      // After a POST there is no address to come back to.
      here:
        request.method === 'POST'
          ? '/'
          : (context.here ?? (request.originalUrl.slice(mount.length) || '/')),
      isAdminPage: isAdminPath(request.path),
      offers: {
        mail: Boolean(mail),
        sms: Boolean(sms),
        providers,
        directory: ldap?.name,
        ownLogins: hasOwnLogins(forum.config, context.site.settings),
      },
      passkeyOptions: () => loginOptions(forum, viewer),
      mustConfirm: needsConfirmation(forum, viewer),
      fileWasSent: context.files.length > 0,
      now: forum.now(),
      csrfToken: lazyToken(context),
      draft: context.draft,
      draftTicket: () => newTicket(context),
      hasSession: sessionOf(request) !== undefined,
      isEditForm: (action: string) => context.editForms?.some((edit) => edit.test(action)),
      partial: asHelper(viewerPartials(context)),
      readerPartial: asHelper(readerPartials(context)),
    },
    data,
  );
  return render(template, values);
}
