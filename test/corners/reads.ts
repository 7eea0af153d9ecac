// Every GET, with the worst record, as each kind of reader, and at the far end of its list.

import {
  BIGGEST_CATEGORY,
  COMMONEST_TAG,
  MEMBERS,
  THREADS,
} from '../../scripts/bench/skewed/shape.js';
import { word } from '../../scripts/bench/prose.js';
import { LOWEST_API_RANK, LOWEST_RANK } from '../access/expectations.js';
import { pathOf } from '../access/records.js';
import { enrol } from '../support/authenticators.js';
import { demandMatches, lookUp, OPERATIONS, PAGES } from './names.js';
import { refuse, send } from './timing.js';

const LAST = 'page=99999';
const COMMON = `q=${word(1)}+${word(2)}`;
const LISTS = [
  '',
  LAST,
  'list=top',
  `list=top&${LAST}`,
  'list=top&period=year',
  `list=unanswered&${LAST}`,
];
const FILTERS = [
  `${COMMON}&sort=newest`,
  `q="${word(2)}+${word(1)}"`,
  `${COMMON}&author=prolific`,
  `${COMMON}&threadId=${THREADS.longest}`,
  `${COMMON}&tag=${COMMONEST_TAG}`,
  `${COMMON}&from=2000-01-01`,
  'author=prolific',
  `categoryId=${BIGGEST_CATEGORY}&status=unanswered`,
];

/** The queries that a route is timed with. */
const QUERIES = {
  'v1/threads$': [
    '',
    'list=top&after=99999_0_0',
    `tag=${COMMONEST_TAG}`,
    `categoryId=${BIGGEST_CATEGORY}`,
  ],
  'v1/search': [COMMON, `${COMMON}&group=threads`, ...FILTERS],
  'v1/members$': ['', 'q=zzz'],
  'v1/notifications': ['', 'unread=true'],
  '/similar': [`title=${word(1)}+${word(30)}+${word(900)}`],
  'GET /(categories/:id|tags/:name)?$': LISTS,
  'GET /search': [COMMON, `${COMMON}&page=50`, ...FILTERS],
  'GET /members': ['', LAST, 'q=zzz', `list=newest&${LAST}`],
  'GET /admin$': ['', LAST, 'q=zzz'],
  'GET /admin/audit': ['', LAST, 'action=login', 'member=prolific', 'to=2001-01-01'],
  'GET /mentions': [`q=${word(1)[0]}&threadId=${THREADS.longest}`, 'q=zzz'],
  'GET /emoji': ['q=a'],
  'GET /events': [`thread=${THREADS.longest}&after=0`],
  'GET /(threads/:id(/split)?|posts/:id/likes|unread|notifications|messages|bookmarks|removed|moderation(/removals)?|preferences/files)$':
    ['', LAST],
};

/** Stops a login at the provider's last redirect. */
async function callbackOf({ visitor }, provider) {
  const by = visitor();
  let query;
  const request = by.request.bind(by);
  by.request = (url, options) =>
    String(url).includes('/callback?')
      ? ((query = url.search.slice(1)), {})
      : request(url, options);
  await (await by.post('/login/sso', { provider })).submit('Sign in', { who: provider });
  return { by, query, provider };
}

const feedOf = async ({ people }) =>
  (await people.prolific.post('/preferences/feed')).field('address').split('?')[1];

/** The worst records. A route that is not here gets the one that the tests of access make. */
const RECORDS = {
  '/private/': async (stage, name) => ({
    id: name.includes('threads') ? THREADS.longest : BIGGEST_CATEGORY,
    query: await feedOf(stage),
  }),
  '/participants': () => ({ id: THREADS.conversation }),
  async '/threads/:id/draft'({ scriptOf, people }) {
    await (
      await scriptOf(people.prolific)
    ).send('PUT', `/threads/${THREADS.longest}/draft`, { body: 'Half' });
    return { id: THREADS.longest };
  },
  '/threads/:id': () => ({ id: THREADS.longest }),
  '/posts/:id/removal': ({ db }) =>
    db.post.findFirst({ where: { authorId: MEMBERS.prolific, removalId: { not: null } } }),
  '/posts/:id/report': () => ({ id: 2 }),
  'GET /posts/:id$': ({ db }) =>
    db.post.findFirst({
      where: { threadId: THREADS.longest, held: false, removalId: null },
      orderBy: { id: 'desc' },
    }),
  '/(posts|attachments)/:id': () => ({ id: 1 }),
  '/(users|members)/:id': () => ({ id: MEMBERS.prolific }),
  '/categories/:id': () => ({ id: BIGGEST_CATEGORY }),
  '/tags?/:name': () => ({ name: COMMONEST_TAG }),
  'GET /reset': async (stage) => ({
    query: `token=${(await stage.fillForm('/reset')).fields.token}`,
  }),
  'GET /confirm': async (stage) => ({
    query: `token=${(await stage.fillForm('/confirm')).fields.token}`,
  }),
  'GET /register/confirmation': (stage) => stage.fillForm('/register/confirmation'),
  async 'GET /login/second-factor'(stage) {
    const [member, by] = [await stage.someone(), stage.visitor()];
    await enrol({ forum: stage.forum, travel() {} }, member);
    await by.logIn(member.email);
    return { by };
  },
  '/sso/callback': (stage) => callbackOf(stage, 'sso'),
  '/sso/:provider': (stage) => callbackOf(stage, 'town'),
};

/** What success is, where it is not a page. */
const STATUSES = {
  'GET /(posts/:id|threads/:id/unread|tag/:name|login/link|login/sso/.*)$': [301, 302, 303],
  'GET /(setup|\\*rest)$': [404],
};

/** They hold all that there is, or can be asked for once. */
const DOWNLOADS = /data\.(json|tar)|\.csv/;
const ONCE = /callback/;

/** What guests can read is timed for a member too, whose rules of visibility are the longest. */
function readersOf({ plain, root }) {
  const ranks = root ? LOWEST_API_RANK : LOWEST_RANK;
  const rank = Object.keys(ranks).find((each) =>
    ranks[each].split(/,\s*/).some((name) => name.trim() === plain),
  );
  if (rank === 'guest') {
    if (/captcha|events/.test(plain)) return [plain.includes('events') ? 'prolific' : 'root'];
    if (plain.endsWith('/report')) return ['prolific'];
    return /^GET \/($|threads\/|posts|categories|tags|users\/:id$|members|search)/.test(plain) &&
      !/xml/.test(plain)
      ? ['guest', 'prolific']
      : ['guest'];
  }
  if (rank === 'member') return [/passkeys\/:id/.test(plain) ? 'root' : 'prolific'];
  return [/^GET \/(moderation|queue|users|threads|jobs)/.test(plain) ? 'moderator' : 'root'];
}

async function prepareRead(stage, { name, plain, root, route }, reader, query) {
  const record = await (lookUp(RECORDS, name)?.(stage, name) ?? stage.recordFor(plain));
  const person = record.by ?? (reader === 'guest' ? undefined : stage.people[reader]);
  const by = root ? undefined : person;
  const { headers } = await stage.scriptOf(root && person);
  const limit = route.input?.shape?.limit && 'limit=100';
  const whole = [record.query, query, limit].filter(Boolean).join('&');
  let path = root + pathOf(plain, { ...record, query: whole });
  const statuses = lookUp(STATUSES, name) ?? [200];
  return async function run(redirects = 0) {
    const response = await send(stage, by, path, { headers });
    if (statuses.includes(response.status) && !response.location?.startsWith('/login?')) return;
    // To the page's own address, or to its last page, from which the next run starts.
    const next = response.location && new URL(response.location, stage.url);
    if (next?.pathname?.split('/')[1] !== /^\/([^/?]*)/.exec(path)[1] || redirects > 1)
      refuse(response);
    path = next.pathname + next.search;
    await run(redirects + 1);
  };
}

export function readCases() {
  const reads = [...PAGES, ...OPERATIONS].filter(({ route }) => route.method === 'get');
  for (const table of [QUERIES, RECORDS, STATUSES]) demandMatches(table, reads);
  return reads.flatMap((read) =>
    readersOf(read).flatMap((reader) =>
      (lookUp(QUERIES, read.name) ?? ['']).map((query) => ({
        name: read.name,
        label: query ? `${reader}, ${query}` : reader,
        copy: 'reads',
        grows: DOWNLOADS.test(read.name),
        isPage: !DOWNLOADS.test(read.name) && !ONCE.test(read.name),
        prepare: (stage) => prepareRead(stage, read, reader, query),
      })),
    ),
  );
}
