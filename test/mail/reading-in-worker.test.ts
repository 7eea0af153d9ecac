import { expect, test } from 'vitest';
import { readInWorker } from '../../src/mail/incoming/reading-in-worker.js';
import { readIncoming } from '../../src/mail/incoming/reading.js';

test('a mail is read the same in another thread', async () => {
  const mail = Buffer.from(
    [
      'From: ann@example.org\nContent-Type: multipart/related; boundary=B\n',
      '--B\nContent-Type: text/html\n\n<b>Look</b> <img src="cid:a">',
      '--B\nContent-Type: image/png\nContent-ID: <a>\n\nPNG',
      '--B--\n',
    ].join('\n'),
  );
  const read = await readInWorker(mail, 'to@example.org');
  expect(read).toStrictEqual(await readIncoming(mail, 'to@example.org'));
  expect(read.markdown).toBe('**Look** ![](/attachments/mailed-0-)');
});
