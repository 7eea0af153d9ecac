import { say } from '../../base/message.js';
import { LIMITS } from '../../config/limits.js';
import { CATALOGUE_NAMES, catalogueNameOf, type Locale } from '../../i18n/locales.js';
import { parse } from '../../models/forms/fields.js';
import { paged } from '../../models/paging/pages.js';
import {
  findText,
  lapsedTextsOf,
  reword,
  rewordingForm,
  searchTexts,
  textFilter,
  textsOf,
} from '../../models/settings/rewording.js';
import type { Controller } from '../../web/context.js';
import { withQuery } from '../../web/paths.js';
import { page, redirect } from '../../web/results.js';

function languagesIn({ language }: Locale): { id: string; name: string }[] {
  const names = new Intl.DisplayNames(language, { type: 'language' });
  return CATALOGUE_NAMES.map((id) => ({ id, name: names.of(id) ?? id }));
}

export const index: Controller = async ({ site, viewer, pageNumber, query }) => {
  const filter = textFilter.parse(query);
  const language = filter.language ?? catalogueNameOf(viewer.locale.language);
  const matches = searchTexts(textsOf(site, language), filter);
  return page('admin/wording/index', {
    filter: { ...filter, language },
    lapsed: lapsedTextsOf(site, language),
    languages: languagesIn(viewer.locale),
    texts: await paged(matches.length, pageNumber, ({ skip, take }) =>
      Promise.resolve(matches.slice(skip, skip + take)),
    ),
  });
};

export const edit: Controller = ({ site, params }) => {
  const text = findText(site, params);
  const lapsed = lapsedTextsOf(site, text.language).filter(
    ({ closest }) => closest.key === text.key,
  );
  return page('admin/wording/edit', { text, lapsed });
};

export const update: Controller = async ({ forum, site, viewer, params, body }) => {
  const text = findText(site, params);
  await reword(forum, viewer, text, body.reset ? '' : parse(rewordingForm, body).text);
  return redirect(
    withQuery('/admin/wording', {
      language: text.language,
      q: text.english.slice(0, LIMITS.query.max),
    }),
    say('The text has been saved.'),
  );
};
