import { pbkdf2Sync, scryptSync } from 'node:crypto';
import { hash as argon2 } from '@node-rs/argon2';
import bcrypt from 'bcrypt';
import { expect, onTestFinished, test, vi } from 'vitest';
import { hashPassword } from '../../../src/models/passwords/hashing.js';
import { startForum } from '../../support/forum.js';

const OLD = 'pässword';
const salt = Buffer.from('12345678');

test('a password in another system’s format logs in, and is then stored in ours', async () => {
  const { forum, db, member, visitor } = await startForum();
  const { id: memberId } = await member('Ann');
  const store = (hash) =>
    forum.db.write((tx) => tx.password.update({ where: { memberId }, data: { hash } }));
  for (const hash of [
    bcrypt.hashSync(OLD, 4).replace('$2b$', '$2y$'),
    `{pbkdf2}${salt.toString('hex')}${pbkdf2Sync(OLD, salt, 185_000, 32, 'sha1').toString('hex')}`,
    `{scrypt}$a0801$${salt.toString('base64')}$${scryptSync(OLD, salt, 32, { N: 1024 }).toString('base64')}`,
    `{argon2@SpringSecurity_v5_8}${await argon2(OLD)}`,
  ]) {
    await store(hash);
    expect((await visitor().logIn('ann', 'other')).status).toBe(422);
    expect((await db.password.findFirst()).hash).toBe(hash);
    for (let times = 0; times < 2; times++)
      expect((await visitor().logIn('ann', OLD)).landedAt).toBe('/');
    expect((await db.password.findFirst()).hash).toMatch(/^\{bcrypt-sha256\}/);
  }
  for (const damaged of [
    `{noop}${OLD}`,
    '',
    '$argon2id$v=19$m=99999999,t=1,p=1$x$y',
    `{scrypt}$ff0801$AA$${'A'.repeat(44)}`,
  ]) {
    await store(damaged);
    expect((await visitor().logIn('ann', OLD)).status).toBe(422);
  }
});

test('passwords are hashed one at a time', async () => {
  const { forum } = await startForum();
  const original = bcrypt.hash;
  const running = [];
  let count = 0;
  const spy = vi
    .spyOn(bcrypt, 'hash')
    .mockImplementation(
      (...args) => (running.push(++count), original(...args).finally(() => count--)),
    );
  onTestFinished(() => spy.mockRestore());
  await Promise.all([1, 2, 3].map(() => hashPassword(forum, OLD)));
  expect(running).toEqual([1, 1, 1]);
});
