import { load } from 'cheerio';
import { parse as parseCsv } from 'csv-parse/sync';
import fc from 'fast-check';
import { SaxesParser } from 'saxes';
import { expect, test, vi } from 'vitest';
import { templates } from '../../scripts/english-texts.js';
import { excerpt } from '../../src/content/excerpts.js';
import { renderMarkdown } from '../../src/content/markdown.js';
import { parseQuery } from '../../src/content/search-query.js';
import { cleanLine, cleanText } from '../../src/content/text.js';
import { wordsIn } from '../../src/content/words.js';
import { startThread } from '../../src/models/posts/posting.js';
import { sliceHits } from '../../src/models/search/searching.js';
import { endpoints } from '../../src/routes/api.js';
import { routes } from '../../src/routes/index.js';
import { GENERAL, startForum } from '../support/forum.js';
import { startSmtp } from '../support/smtp.js';

const SEED = 20_261_221;
const AWKWARD = [
  ...'<script>|</script>|<img src=x onerror=a()>|"|\'|`|&|&#106;|&lt;|]]>|{{ 7 * 7 }}|{forum}|$&|%|%00|\\|\0|\r\n|\r\nBcc: x@example.org|\n|\u2028|\u202E|\uD800|\uFFFF|=1+1|@|-|../| |é|🍺|天'.split(
    '|',
  ),
];
const text = (pieces, maxLength) =>
  fc
    .array(
      fc.oneof({ weight: 4, arbitrary: fc.constantFrom(...pieces) }, fc.string({ maxLength: 3 })),
      { maxLength, size: 'max' },
    )
    .map((parts) => parts.join(''));

test('rendered Markdown holds only allowed tags, attributes and schemes', () => {
  const allowed = {
    a: 'href rel title data-image',
    code: 'class',
    span: 'class dir data-image',
    bdi: 'class tabindex',
    div: 'class tabindex',
    input: 'type disabled checked',
    pre: 'tabindex',
    table: 'tabindex dir',
    th: 'align dir',
    td: 'align dir',
    ...Object.fromEntries('p h1 h2 h3 h4 h5 h6'.split(' ').map((name) => [name, 'dir'])),
    li: 'class dir',
    ol: 'start dir',
    ul: 'dir',
    blockquote: 'dir',
  };
  const plain = 'br hr em strong del s thead tbody tr label'.split(' ');
  const marks =
    '[|](|)|![|[x](|]: |<|>|*|~~|```js\n|```|\n\n|> |1. |- |# |\n-:|-\n|javascript:|JaVa\tScript:|data:text/html,|vbscript:|&Tab;|http://a.example|www.a.example| "|@ann|ש'.split(
      '|',
    );
  const met = new Set();
  const property = fc.property(
    text([...AWKWARD, ...marks, '|', '||', '>! ', '- [x] ', ':tada:'], 40),
    (source) => {
      for (const { name, attribs } of load(renderMarkdown(cleanText(source), '', [['ann', 1]]))(
        'body *',
      )) {
        met.add(name);
        expect([...plain, ...Object.keys(allowed)]).toContain(name);
        expect(allowed[name]?.split(' ') ?? []).toEqual(
          expect.arrayContaining(Object.keys(attribs)),
        );
        if (name === 'a' && URL.canParse(attribs.href, 'https://forum.example'))
          expect(new URL(attribs.href, 'https://forum.example').protocol).toMatch(
            /^(https?|ftp|mailto|tel|xmpp|ircs?):$/,
          );
      }
    },
  );
  fc.assert(property, { seed: SEED, numRuns: 3000 });
  expect([...met]).toEqual(expect.arrayContaining(['a', 'code', 'blockquote', 'li', 'span']));
});

test('a name and a title stay text in pages, feeds, mail, logs and CSV', async () => {
  const smtp = await startSmtp();
  const { member, logs, guest } = await startForum(smtp.env, { pollIntervalMs: 20 });
  const [ann, root] = [await member('Ann'), await member('Root', 'ADMIN')];
  const tidy = (typed) => cleanLine(typed.toWellFormed()).replace(/\s+/g, ' ');
  const property = fc.asyncProperty(text(AWKWARD, 8), async (typed) => {
    const [name, title] = [`${Array.from(typed).slice(0, 45).join('')}!!`, `${typed}!`];
    await ann.post('/preferences', { displayName: name });
    const page = await guest.get((await ann.startThread(title, '@root')).path);
    expect([
      page.texts('h1'),
      page.texts('.name'),
      page.$('script:not([type$=json], [src^="/assets/times."]), [onerror]').length,
    ]).toEqual([[tidy(title)], [tidy(name)], 0]);
    const feed = (await guest.get('/feed.xml')).html;
    new SaxesParser().write(feed).close();
    expect(tidy(load(feed, { xml: true })('entry > title').first().text())).toBe(tidy(title));
    const mail = await smtp.mailTo(root.email);
    expect([tidy(mail.subject), mail.bcc, load(mail.html)('script, img').length]).toEqual([
      `[Stoa] ${tidy(title)}`,
      undefined,
      0,
    ]);
    const [, row] = parseCsv((await root.get('/admin/members.csv')).html, { bom: true });
    expect([row[2].replace(/^'(?=[-=+@])/, ''), /^[-=+@]/.test(row[2])]).toEqual([
      cleanLine(name.toWellFormed()),
      false,
    ]);
    logs.length = 0;
    await guest.get(`/${encodeURIComponent(title.toWellFormed())}`);
    await vi.waitFor(() => expect(logs.filter(({ status }) => status === 404)).toHaveLength(1));
  });
  await fc.assert(property, { seed: SEED, numRuns: 25 });
});

test('no route or endpoint answers 500, whatever its fields hold', async () => {
  const { member, script, url } = await startForum((await startSmtp()).env);
  const [root, ann] = [await member('Root', 'ADMIN'), await member('Ann')];
  await root.reply(await ann.startThread(), 'Hello');
  await ann.post('/messages', { recipients: 'root', title: 'Psst', body: 'Hi' });
  const inForms = templates().flatMap(([, source]) =>
    [
      ...source.matchAll(/(?:name="|forms\.(?:input|select|check|hidden|textarea|group)\(')(\w+)/g),
    ].map(([, name]) => name),
  );
  const names = [
    ...new Set([
      ...inForms,
      ...'body password code tags watch until page part quote to q tag limit after key token t p f u start version'.split(
        ' ',
      ),
    ]),
  ].filter((name) => name !== '_csrf');
  const word = fc.oneof(
    text(AWKWARD, 4),
    fc.constantFrom(
      '',
      '0',
      '1',
      '2',
      '-1',
      '1e9',
      '2147483648',
      '9'.repeat(30),
      'on',
      '0000-00-00',
      '1000-01-01',
      '8999-12-31',
      '+275760-09-13',
      'x'.repeat(300),
    ),
  );
  const samples = (value, seed) =>
    fc.sample(
      fc.record(Object.fromEntries(names.map((name) => [name, value])), { requiredKeys: [] }),
      { seed, numRuns: 5 },
    );
  const [api, _csrf] = [await script(root), await root.token()];
  const lastOf = ({ path }) =>
    Number(/deletion|cleanup/.test(path)) + Number(/^\/(logout|preferences\/deletion)/.test(path));
  for (const [seed, { method, path }] of endpoints
    .filter(({ path }) => !path.includes('cleanup'))
    .entries()) {
    for (const fields of samples(fc.oneof(word, fc.jsonValue({ maxDepth: 1 })), seed)) {
      const address =
        `${path.replace(':id', 2)}?${new URLSearchParams(Object.entries(fields).filter(([, value]) => typeof value === 'string'))}`.slice(
          0,
          8000,
        );
      expect
        .soft(
          (
            await api.send(
              method.toUpperCase(),
              address,
              method === 'get' ? undefined : JSON.stringify(fields),
            )
          ).status,
          path,
        )
        .toBeLessThan(500);
    }
  }
  expect(await api.standing(), 'no request ended the token').toBe(200);
  for (const [seed, { method, path }] of routes
    .toSorted((a, b) => lastOf(a) - lastOf(b))
    .entries()) {
    if (method === 'post' && path === '/logout')
      expect((await root.get('/admin', { follow: false })).status, 'let in to the end').toBe(200);
    for (const fields of samples(
      fc.oneof({ weight: 5, arbitrary: word }, fc.array(word, { maxLength: 2 })),
      seed,
    )) {
      const pairs = new URLSearchParams(
        Object.entries({ _csrf, ...fields }).flatMap(([name, values]) =>
          [values].flat().map((value) => [name, value]),
        ),
      );
      const address =
        url + path.replace(/\{.*/, '').replace(/:\w+/, /members|users/.test(path) ? 2 : 1);
      const answer = await (method === 'get'
        ? root.request(`${address}?${pairs}`.slice(0, 8000), { follow: false })
        : root.request(address, { method: 'POST', body: pairs, follow: false }));
      expect.soft(answer.status, `${method} ${path}`).toBeLessThan(500);
    }
  }
});

test('any query can be searched for, and a text is found by itself', async () => {
  const { forum, member, viewerOf } = await startForum();
  const viewer = await viewerOf(await member('Ann'));
  const property = fc.asyncProperty(
    fc.oneof(
      text([...AWKWARD, 'AND', 'NEAR(', '*', ':', '!', 'c++', '“', 'ﬁ', '½', 'ǅ'], 12),
      fc.string({ unit: 'binary', maxLength: 20 }),
    ),
    async (typed) => {
      const title = cleanLine(typed);
      const postId = await startThread(forum, viewer, { title, body: '!', categoryId: GENERAL });
      const query = { q: title, sort: 'newest', limit: 1 };
      const isFound = ({ items }) => items[0]?.id === postId;
      const { terms, excludedTerms, excludedPhrases } = parseQuery(title);
      for (const group of ['posts', 'threads']) {
        const hits = await sliceHits(forum, viewer, { ...query, group });
        if (excludedTerms.length + excludedPhrases.length === 0)
          expect(isFound(hits)).toBe(terms.length > 0);
      }
      expect(
        excerpt(
          title,
          wordsIn(title).map((word) => [word]),
        )
          .map(({ text }) => text)
          .join(''),
      ).toBe(title);
    },
  );
  await fc.assert(property, { seed: SEED, numRuns: 200 });
});
