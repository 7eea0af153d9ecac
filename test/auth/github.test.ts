import { expect, test } from 'vitest';
import { startForum } from '../support/forum.js';
import { startGitHub, viaGitHub } from '../support/github.js';

async function withGitHub() {
  const github = await startGitHub();
  return { ...(await startForum(github.env)), github };
}

test('someone from GitHub joins with their verified primary address, and is known by id after a rename', async () => {
  const { guest, visitor, github, db } = await withGitHub();
  expect((await viaGitHub(guest, '/threads/new')).texts('h1')).toEqual(['New thread']);
  github.user.login = 'renamed';
  await viaGitHub(visitor());
  github.user = { id: 7, login: 'octocat', name: null, email: 'shown@example.org' };
  github.emails = [{ email: 'new@example.org', primary: true, verified: false }, github.emails[0]];
  await viaGitHub(visitor());
  expect(await db.member.findMany({ orderBy: { id: 'asc' } })).toMatchObject([
    {
      displayName: 'Mona Lisa',
      handle: 'octocat',
      email: 'mona@example.org',
      emailConfirmed: true,
    },
    { displayName: 'octocat', email: null },
  ]);
  expect(github.requests[0].scope).toBe('user:email');
});

test('a sensitive change sends the member to GitHub once more', async () => {
  const { guest, github } = await withGitHub();
  await viaGitHub(guest);
  expect((await viaGitHub(guest, '/preferences/password')).offers('Change password')).toBe(true);
  expect(github.requests.map(({ prompt }) => prompt)).toEqual([undefined, 'select_account']);
});

test('a login that is cancelled, or comes back with a wrong code, lets nobody in', async () => {
  const { guest, github, db } = await withGitHub();
  const leaving = await guest.post('/login/sso', { provider: 'github' }, { follow: false });
  const state = new URL(leaving.$('main a').attr('href')).searchParams.get('state');
  expect((await guest.get(`/login/sso/github/callback?code=x&state=${state}`)).status).toBe(503);
  github.user = undefined;
  expect((await viaGitHub(guest)).message).toContain('GitHub was cancelled');
  expect(await db.member.count()).toBe(0);
});

test('the doctor tries the client’s id and secret', async () => {
  const { checkLogins } = await withGitHub();
  expect(await checkLogins()).toMatch(/^ok .*\/login\/sso\/github\/callback/);
  for (const name of ['GITHUB_CLIENT_ID', 'GITHUB_CLIENT_SECRET'])
    expect(await checkLogins({ [name]: 'wrong' })).toMatch(new RegExp(`^FAULT .*${name}`));
});
