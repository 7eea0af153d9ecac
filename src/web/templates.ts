import nunjucks from 'nunjucks';
import { trailTo } from '../access/category-tree.js';
import * as permissions from '../access/permissions.js';
import * as policies from '../access/policies.js';
import { isGranted, withInherited } from '../access/rights.js';
import { isIndefinite, loginBlockOf, statesOf } from '../access/standing.js';
import { can, moderates } from '../access/viewer.js';
import { MEGABYTE, packagePath } from '../base/files.js';
import { say, type Translator } from '../base/message.js';
import { toWallClock } from '../base/time.js';
import { LIMITS, NEWCOMERS, RATES } from '../config/limits.js';
import { splitAtAddresses } from '../content/addresses.js';
import { openingOf } from '../content/html-to-text.js';
import { thumbnailSize } from '../content/images/formats.js';
import { directionOf } from '../i18n/locales.js';
import { handleFor } from '../models/members/handles.js';
import { isPaused } from '../mail/outbox/subscriptions.js';
import { editVersionOf } from '../models/posts/edit-conflicts.js';
import type { PageName } from '../models/site/texts.js';
import { holdOf, HOLDS } from '../models/spam/holds.js';
import { tagsOf } from '../models/threads/tags.js';
import { assetPath } from './assets.js';
import * as categoryLists from './category-lists.js';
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

/** With a stored choice that the owner has dropped since. */
function choiceOptions({
  choices,
  value,
}: {
  choices: string[];
  value?: string;
}): { id: string; name: string }[] {
  return [...new Set(value ? [...choices, value] : choices)].map((id) => ({ id, name: id }));
}

function pageLabels(t: Translator): Record<PageName, string> {
  return {
    about: t(say('About')),
    rules: t(say('Rules')),
    privacy: t(say('Privacy')),
    terms: t(say('Terms')),
  };
}

/** Indentation is for those who read the templates, and need not be sent. One space can still matter. */
class UnindentingLoader extends nunjucks.FileSystemLoader {
  override getSource(name: string): nunjucks.LoaderSource {
    const source = super.getSource(name);
    return { ...source, src: source.src.replace(/^ +/gm, ' ') };
  }
}

const templates = new nunjucks.Environment(new UnindentingLoader(packagePath('views')), {
  autoescape: true,
  throwOnUndefined: true,
  trimBlocks: true,
  lstripBlocks: true,
});

const globals = {
  ...policies,
  ...paths,
  ...categoryLists,
  moderates,
  holdOf,
  HOLDS,
  NEWCOMERS,
  RATES,
  trailTo,
  ...permissions,

  assetPath,
  byId,
  can,
  choiceOptions,
  directionOf,
  handleFor,
  isGranted,
  isIndefinite,
  /** Keeps a right-to-left name from reordering the sentence around it. */
  isolated: (name: string) => `\u2068${name}\u2069`,
  loginBlockOf,
  isPaused,
  openingOf,
  pageLabels,
  pageNumbers,
  splitAtAddresses,
  statesOf,
  tagsOf,
  thumbnailSize,
  toWallClock,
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

// Importing these in each template would define every macro anew for each page and each part of it.
for (const name of ['forms', 'parts'])
  templates.renderString(`{% import "macros/${name}.njk" as macros %}{{ keep(macros) }}`, {
    keep(macros: object) {
      templates.addGlobal(name, macros);
      return '';
    },
  });

/** What those macros see of the template that calls them. */
const FOR_MACROS = [
  't',
  'url',
  'iconUrl',
  'site',
  'dates',
  'now',
  'form',
  'csrfToken',
  'isEditForm',
  'draftTicket',
  'fileWasSent',
];

let shownToMacros: Record<string, unknown> = {};

function showToMacros(values: Record<string, unknown>): void {
  shownToMacros = values;
  for (const name of FOR_MACROS) templates.addGlobal(name, values[name]);
}

/** Rendering is synchronous. A part that is rendered within a page sees none of the page's values. */
export function render(template: string, values: object): string {
  const outer = shownToMacros;
  showToMacros(values as Record<string, unknown>);
  try {
    return templates.render(`${template}.njk`, values);
  } finally {
    showToMacros(outer);
  }
}
