// Every form, and every operation of the API that writes.

import { ROLE } from '../../src/access/permissions.js';
import { pathOf } from '../access/records.js';
import { STAFF } from '../support/forum.js';
import { upload } from '../support/images.js';
import { demandMatches, lookUp, OPERATIONS, PAGES } from './names.js';
import { NOT_TIMED } from './report.js';
import { refuse, send } from './timing.js';
import { LONG, RENUMBERING, SHORT } from './worst-actions.js';

const WORST = { ...LONG, ...RENUMBERING, ...SHORT };
const GROUP = { provider: 'sso', group: 'Gardeners', roleId: ROLE.MODERATOR };

/** What a form needs beyond what the test of every form gives it. */
const FORMS = {
  '/admin/logins/groups$': () => GROUP,
  '/(login|preferences)/sso$': () => ({ provider: 'town' }),
  '/preferences/phone$': () => ({ phone: '+447400123456' }),
  'POST /attachments': ({ picture }) => ({ files: upload(picture, 'a.png') }),
  'POST /drafts$': async ({ people }) => ({
    _draft: (await people.root.get('/threads/new')).field('_draft'),
    _typedAt: Date.now(),
  }),
};

/** The same for an operation, which takes of these and of a form's fields only those that it knows. */
const BODIES = {
  'v1/login/code': async ({ someone }) => ({ recipient: (await someone()).email }),
  'v1/refresh': (stage) => stage.recordFor('POST /logout'),
  'v1/conversations': () => ({ recipients: ['other'] }),
  'v1/attachments$': () => ({ query: 'name=a.png' }),
  'v1/profile-fields': () => ({ kind: 'text' }),
  'v1/webhooks': ({ receiver }) => ({ url: receiver.url, events: ['post.created'] }),
  'v1/group-roles$': () => GROUP,
  'v1/settings/': () => ({
    about: 'Words',
    providersOnly: false,
    newMemberDigest: 'daily',
    spamFilter: true,
  }),
};

function timedRequest(stage, by, path, options) {
  return async () => {
    const response = await send(stage, by, path, options);
    if (response.status >= 400 || response.location?.startsWith('/login?next')) refuse(response);
  };
}

async function prepareForm(stage, { name, route }) {
  const usual = await stage.fillForm(route.path);
  const { by = usual.by, ...own } = { ...(await lookUp({ ...FORMS, ...WORST }, name)?.(stage)) };
  const fields = { ...usual.fields, ...own, _csrf: await by.token() };
  const body = own.files ? new FormData() : new URLSearchParams();
  for (const [field, values] of Object.entries(fields))
    for (const value of [values].flat()) body.append(field, value === true ? 'on' : value);
  return timedRequest(stage, by, pathOf(name, fields), { method: 'POST', body });
}

async function prepareOperation(stage, { name, plain, route }) {
  const usual = await stage.fillForm('/');
  const { by = usual.by, ...fields } = {
    ...usual.fields,
    categoryId: route.method === 'delete' ? STAFF : usual.fields.categoryId,
    ...(await (lookUp(WORST, name)?.(stage) ?? stage.recordFor(plain))),
    ...(await lookUp(BODIES, name)?.(stage)),
  };
  const known = Object.entries(fields).filter(([field]) => route.input?.shape[field]);
  const isQuery = route.method === 'delete';
  const query = isQuery ? String(new URLSearchParams(known)) : fields.query;
  const { headers } = await stage.scriptOf(!route.anonymous && by);
  return timedRequest(stage, undefined, pathOf(name, { ...fields, query }), {
    method: route.method.toUpperCase(),
    headers: { 'Content-Type': route.upload ? 'image/png' : 'application/json', ...headers },
    body: route.upload
      ? stage.picture
      : isQuery
        ? undefined
        : JSON.stringify(Object.fromEntries(known)),
  });
}

/** As in their table, except for what would spoil the forum for the others. */
function lateness({ name }) {
  if (name === 'POST /admin/logout') return Infinity;
  return Object.keys(LONG).findIndex((pattern) => new RegExp(pattern).test(name));
}

function casesOf(table, copy, prepare) {
  return table
    .filter(({ name, route }) => route.method !== 'get' && !NOT_TIMED.includes(name))
    .toSorted((a, b) => lateness(a) - lateness(b))
    .map((action) => ({
      name: action.name,
      label: (lookUp(LONG, action.name) || action.name.endsWith('/backup')) && 'long',
      copy: action.name === 'POST /preferences/deletion' ? 'leaving' : copy,
      grows:
        Boolean(lookUp({ ...LONG, ...RENUMBERING }, action.name)) ||
        /backup|clearance|read$/.test(action.name),
      hasAftermath: Boolean(lookUp(WORST, action.name)),
      prepare: (stage) => prepare(stage, action),
    }));
}

demandMatches({ ...WORST, ...FORMS, ...BODIES }, [...PAGES, ...OPERATIONS]);

export const formCases = () => casesOf(PAGES, 'forms', prepareForm);
export const operationCases = () => casesOf(OPERATIONS, 'operations', prepareOperation);
