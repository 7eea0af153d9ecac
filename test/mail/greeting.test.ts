import os from 'node:os';
import { expect, onTestFinished, test, vi } from 'vitest';
import { channelOf } from '../../src/mail/outbox/channels.js';
import { startForum } from '../support/forum.js';
import { startSmtp } from '../support/smtp.js';

const LETTER = { forumName: 'Stoa', language: 'en', subject: 'Hello', paragraphs: ['Hello'] };

test.each([
  ['the forum’s host', 'forum.example.net', { BASE_URL: 'http://forum.example.net:8080/x' }],
  ['the sender’s domain for a forum on localhost', 'example.org', {}],
  [
    'the sender’s domain for a forum at an IP address',
    'example.org',
    { BASE_URL: 'http://192.0.2.7' },
  ],
  [
    'the machine’s full name before the sender’s domain',
    'vm.example.net',
    { machine: 'vm.example.net' },
  ],
  [
    'an IPv4 address if there is no name',
    '[192.0.2.7]',
    { BASE_URL: 'http://192.0.2.7', MAIL_FROM: '' },
  ],
  [
    'an IPv6 address if there is no name',
    '[ipv6:2001:db8::7]',
    { BASE_URL: 'http://[2001:db8::7]', MAIL_FROM: 'forum@localhost' },
  ],
  ['the name in SMTP_URL before any other', 'out.example.net', { query: '?name=out.example.net' }],
])(
  'the mail server is greeted with %s',
  async (_, greeting, { machine = 'vm', query = '', ...env }) => {
    const hostname = vi.spyOn(os, 'hostname').mockReturnValue(machine);
    onTestFinished(() => hostname.mockRestore());
    const smtp = Object.assign(await startSmtp(), { isStrict: true });
    const { forum } = await startForum({
      ...smtp.env,
      SMTP_URL: smtp.env.SMTP_URL + query,
      ...env,
    });
    await (await channelOf(forum, 'mail')).send('ann@example.org', LETTER, '1');
    expect(smtp.greeting).toBe(greeting);
  },
);
