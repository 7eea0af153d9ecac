import { expect, test } from 'vitest';
import { ROLE } from '../../../src/access/permissions.js';
import { startForum } from '../../support/forum.js';
import { startGitHub, viaGitHub } from '../../support/github.js';
import { startProvider, viaProvider } from '../../support/provider.js';

const HERE = '/admin/logins/groups';

async function withGroups({ place = 'idToken', claim = (groups) => ({ groups }), variables } = {}) {
  const state = { groups: [] };
  const address = (sub) => ({ email: `${sub}@example.org`, email_verified: true });
  const provider = await startProvider({
    idToken: address,
    userinfo: address,
    [place]: (sub) => ({ ...address(sub), ...claim(state.groups) }),
  });
  const site = await startForum({ ...provider.env, ...variables });
  const root = await site.member('Root', 'ADMIN');
  const map = (group, roleId = ROLE.MODERATOR) => root.submit(HERE, 'Add', { group, roleId });
  const roles = async () => (await site.viewerOf({ id: 2 })).member.roleIds;
  async function logInWith(...groups) {
    state.groups = groups;
    await viaProvider(site.visitor(), 'eve');
    return roles();
  }
  return { ...site, provider, state, root, map, roles, logInWith };
}

test.each([
  ['the ID token', {}],
  ['userinfo', { place: 'userinfo' }],
  [
    'an object',
    { claim: (roles) => ({ groups: { roles } }), variables: { OIDC_GROUPS_CLAIM: 'groups.roles' } },
  ],
])('a role comes and goes at each login with a group in %s', async (_, options) => {
  const { map, logInWith, db } = await withGroups(options);
  await map('/staff');
  await map('helpers');
  expect(await logInWith('/staff', 'helpers', 'other')).toEqual([ROLE.USER, ROLE.MODERATOR]);
  expect(await logInWith('helpers')).toEqual([ROLE.USER, ROLE.MODERATOR]);
  expect(await logInWith('Helpers', 'staff')).toEqual([ROLE.USER]);
  expect(
    await db.auditEntry.findMany({ where: { action: 'member.regrouped' }, orderBy: { id: 'asc' } }),
  ).toMatchObject([{ detail: '+MODERATOR' }, { detail: '−MODERATOR' }]);
});

test('a role that staff gave stays, and saving a member does not make a group’s role theirs', async () => {
  const { map, logInWith, root } = await withGroups();
  await map('staff');
  await logInWith('staff');
  await root.submit('/admin/members/2', 'Save', {
    roleIds: [ROLE.USER, ROLE.MODERATOR, ROLE.ADMIN],
  });
  await map('owners', ROLE.ADMIN);
  expect(await logInWith()).toEqual([ROLE.USER, ROLE.ADMIN]);
  await logInWith('staff');
  await root.submit('/admin/members/2', 'Save', { roleIds: ROLE.USER });
  expect(await logInWith('staff')).toEqual([ROLE.USER, ROLE.MODERATOR]);
});

test('adding and removing a mapping holds at once, and the page suggests the groups that were seen', async () => {
  const { map, logInWith, roles, root } = await withGroups();
  await logInWith('staff');
  expect((await root.get(HERE)).$('datalist option').val()).toBe('staff');
  expect((await map('staff')).text).toContain('1 member');
  expect((await map('staff')).error('group')).toContain('already');
  expect(await roles()).toEqual([ROLE.USER, ROLE.MODERATOR]);
  await root.submit(HERE, 'Remove');
  expect(await roles()).toEqual([ROLE.USER]);
});

test('a member who unlinks the provider loses its roles, and their export names their groups', async () => {
  const { map, state, member, roles } = await withGroups();
  await map('staff');
  state.groups = ['staff'];
  const ann = await member('Ann');
  await viaProvider(ann, 'ann', '/preferences/security', 'Link Town ID');
  expect(await roles()).toContain(ROLE.MODERATOR);
  expect(JSON.parse((await ann.get('/preferences/data.json')).html).identities[0].groups).toEqual([
    { name: 'staff' },
  ]);
  await ann.submit('/preferences/security', 'Unlink');
  expect(await roles()).toEqual([ROLE.USER]);
});

test('a failure of userinfo stops the login rather than take roles away', async () => {
  const { map, logInWith, provider } = await withGroups({ place: 'userinfo' });
  await map('staff');
  await logInWith('staff');
  provider.hasUserinfo = false;
  expect(await logInWith('staff')).toContain(ROLE.MODERATOR);
});

test('nobody maps a group to a role that they could not grant, or removes such a mapping', async () => {
  const { root, member, script } = await withGroups();
  await root.submit('/admin/roles/new', 'Save', {
    name: 'Clerk',
    permissions: ['settings.manage', 'members.edit'],
  });
  const [clerk, owner] = [await script(await member('Clerk', 4)), await script(root)];
  const mapping = { provider: 'sso', group: 'mine', roleId: ROLE.ADMIN };
  expect((await clerk.post('/group-roles', mapping)).status).toBe(422);
  expect((await owner.post('/group-roles', { ...mapping, provider: 'github' })).status).toBe(422);
  const { id } = (await owner.post('/group-roles', mapping)).json;
  expect((await clerk.send('DELETE', `/group-roles/${id}`)).status).toBe(422);
  expect((await clerk.get('/group-roles')).json.items).toEqual([{ id, ...mapping, members: 0 }]);
});

test('GitHub is asked for organisations and teams only once one gives a role', async () => {
  const github = await startGitHub();
  const { member, visitor, viewerOf } = await startForum(github.env);
  await (
    await member('Root', 'ADMIN')
  ).submit(HERE, 'Add', { group: 'Acme/Core', roleId: ROLE.MODERATOR });
  const teamsOf = (login, slugs) => slugs.map((slug) => ({ slug, organization: { login } }));
  github.teams = [
    ...teamsOf('Other', [...Array(100).keys()].map(String)),
    ...teamsOf('ACME', ['core']),
  ];
  await viaGitHub(visitor());
  expect([github.requests[0].scope, (await viewerOf({ id: 2 })).member.roleIds]).toEqual([
    'user:email read:org',
    [ROLE.USER, ROLE.MODERATOR],
  ]);
});
