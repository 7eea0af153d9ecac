import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { get } from 'node:http';
import { expect, test } from 'vitest';
import { readBackupLines } from '../../../src/models/backups/file.js';
import { restore } from '../../../src/models/backups/restoring.js';
import { startForum } from '../../support/forum.js';

const digest = (bytes) => createHash('sha256').update(bytes).digest('hex');

test('a large file is read from the database only as its reader takes it', async () => {
  const site = await startForum();
  const ann = await site.member('Ann');
  const bytes = Buffer.concat([Buffer.from('PK'), randomBytes(10_000_000)]);
  await ann.submit((await ann.startThread()).path, 'Post reply', {
    files: new File([bytes], 'a.zip'),
  });
  const whole = await ann.get('/attachments/1');
  const head = await ann.get('/attachments/1', { method: 'HEAD' });
  const again = await ann.get('/attachments/1', {
    headers: { 'If-None-Match': whole.headers.get('ETag'), 'Cache-Control': 'max-age=0' },
  });
  expect([digest(whole.bytes), head.headers.get('Content-Length'), again.status]).toEqual([
    digest(bytes),
    '10000002',
    304,
  ]);

  const headers = { Cookie: await ann.jar.getCookieString(site.url) };
  const [waiting] = await once(get(`${site.url}/attachments/1`, { headers }), 'response');
  await ann.submit('/preferences/files', 'Delete the ticked files for good', { ids: 1 });
  await expect(waiting.toArray()).rejects.toThrow('aborted');
});

test('a file that an earlier release stored whole is the same after the upgrade', async () => {
  const [bytes, fitted] = [randomBytes(3 * 2 ** 17 + 1), randomBytes(2 * 2 ** 17)];
  const site = await startForum();
  let id;
  async function* withLargeFile(heading) {
    for await (const line of readBackupLines('test/db/released/0.2.0.backup', () => {})) {
      if (line.table) heading = line;
      if (!id && Array.isArray(line) && heading.table === 'AttachmentContent') {
        id = line[heading.columns.indexOf('attachmentId')];
        line[heading.columns.indexOf('bytes')] = bytes.toString('base64');
        line[heading.columns.indexOf('fitted')] = fitted.toString('base64');
      }
      yield line;
    }
  }
  await restore(site.forum.config, withLargeFile(), { withoutSecret: true });
  const served = async (path) => digest((await site.guest.get(path)).bytes);
  expect([await served(`/attachments/${id}`), await served(`/attachments/${id}/fitted`)]).toEqual(
    [bytes, fitted].map(digest),
  );
});
