import { expect, onTestFinished, test, vi } from 'vitest';
import { freePort } from '../../scripts/free-port.js';
import { openForum } from '../../src/forum.js';
import { incomingFindings } from '../../src/mail/incoming/findings.js';
import { startServer } from '../../src/server.js';
import { startDovecot } from '../support/dovecot.js';
import { startForum } from '../support/forum.js';
import { answerTo, REPLY_ADDRESS, withNotification } from '../support/replies.js';
import { startSmtp } from '../support/smtp.js';

test('two nodes fetch replies from Dovecot, post each once, delete nothing, and carry on after it restarts', async () => {
  const dovecot = await startDovecot();
  const { forum, notification, mailed, sent } = await withNotification(dovecot.env);
  forum.pollIntervalMs = 50;
  onTestFinished(
    await startServer(
      await openForum(
        { ...forum.config, port: await freePort() },
        { log: forum.log, pollIntervalMs: 50 },
      ),
    ),
  );
  const allRead = () =>
    vi.waitFor(async () => expect(await dovecot.count({ seen: false })).toBe(0), {
      timeout: 60_000,
      interval: 300,
    });

  await dovecot.deliver('Subject: Cheap watches\r\n\r\nBuy');
  await dovecot.deliver(
    await answerTo(notification, 'Süß, on Sunday', {
      attachments: [{ filename: 'plan.txt', content: 'Dig' }],
    }),
  );
  await dovecot.deliver(await answerTo(notification, 'Not mine', { from: 'stranger@example.net' }));
  await allRead();
  await dovecot.stop();
  await dovecot.start();
  await dovecot.deliver(await answerTo(notification, 'And Monday'));
  await allRead();

  expect((await mailed()).map(({ body }) => body)).toEqual(['Süß, on Sunday', 'And Monday']);
  expect((await sent()).map(({ subject }) => subject)).toEqual([
    '[Stoa] Your reply was not posted',
  ]);
  expect([await dovecot.count({ all: true }), await forum.db.read.attachment.count()]).toEqual([
    4, 1,
  ]);
});

test('the doctor says what is wrong with the mailbox, and no password goes out without TLS', async () => {
  const { env } = await startDovecot();
  const { forum } = await startForum({ REPLY_ADDRESS, ...(await startSmtp()).env });
  for (const [imapUrl, words] of [
    [env.IMAP_URL, /^ok/],
    [`${env.IMAP_URL}/Nowhere`, /^FAULT Cannot open the folder/],
    // The resolver takes 127.1 for this machine, and the forum does not.
    [env.IMAP_URL.replace('127.0.0.1', '127.1'), /^FAULT .*STARTTLS/],
    [env.IMAP_URL.replace('p%40ss', 'wrong'), /^FAULT .*password in IMAP_URL/],
  ]) {
    const { value } = await incomingFindings({
      ...forum,
      config: { ...forum.config, imapUrl },
    }).next();
    expect(`${value.level} ${value.words}`).toMatch(words);
  }
});
