import { expect, onTestFinished, test, vi } from 'vitest';
import { routes } from '../../src/routes/index.js';
import { recordsOn } from '../access/records.js';
import { startForum } from '../support/forum.js';
import { startReceiver } from '../support/receiver.js';
import { startSmtp } from '../support/smtp.js';
import { formFiller } from './form-fields.js';

/** These are refused here, for want of a provider, a code or the like. Both sends must still get the same. */
const REFUSED = `/admin/logins/groups, /admin/logins/groups/:id/deletion, /login/code/entry,
  /login/link, /login/link/account, /login/passkey, /login/second-factor, /login/sso,
  /preferences/directory, /preferences/passkeys, /preferences/phone, /preferences/phone/confirmation,
  /preferences/second-factor, /preferences/second-factor/codes, /preferences/sso, /setup`.split(
  /,\s*/,
);

/** Two that only a script asks for, and a download. */
const NOT_FORMS = ['/preview', '/attachments', '/admin/backup'];

test('every form acts once and responds alike, when it is sent to two nodes at once and then again', async () => {
  for (const route of routes) vi.spyOn(route, 'controller');
  onTestFinished(() => vi.restoreAllMocks());
  const [smtp, receiver] = [await startSmtp(), await startReceiver()];
  const site = await startForum({
    ...smtp.env,
    BASE_URL: 'http://127.0.0.1:{port}',
    OUTBOUND_ALLOW: '127.0.0.1',
  });
  const other = await startForum(site.env);
  const root = await site.member('Root', 'ADMIN');
  const records = await recordsOn(site, receiver, root);
  const caseFor = await formFiller(site, root, records, { receiver, smtp });

  const isLate = ({ path }) =>
    ['/deletion', '/participants/deletion', '/logout'].findLastIndex((end) => path.endsWith(end));
  const forms = routes
    .filter(({ method, path, signed }) => method === 'post' && !signed && !NOT_FORMS.includes(path))
    .toSorted((a, b) => isLate(a) - isLate(b));
  const refused = [];
  for (const route of forms) {
    const { by, fields } = await caseFor(route.path);
    const path = route.path.replace(/:(\w+)/g, (_, name) => fields[name] ?? 1);
    const body = new URLSearchParams({ _csrf: await by.token() });
    for (const [name, value] of Object.entries(fields))
      if (['string', 'number'].includes(typeof value)) body.append(name, value);
    const headers = { cookie: await by.jar.getCookieString(site.url) };
    async function sendTo({ url }) {
      const page = await by.request(url + path, { method: 'POST', body, headers, follow: false });
      return [page.status, page.headers.get('Location'), page.headers.getSetCookie(), page.message];
    }

    const controller = route.controller.mockClear();
    const [first, second] = await Promise.all([sendTo(site), sendTo(other)]);
    expect.soft([second, await sendTo(other)], route.path).toEqual([first, first]);
    if (first[0] >= 400) refused.push(route.path);
    else expect.soft(controller, route.path).toHaveBeenCalledOnce();
  }
  expect(refused.sort()).toEqual(REFUSED.sort());
});
