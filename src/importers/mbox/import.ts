import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { nameSettingInError } from '../../base/errors.js';
import { LIMITS } from '../../config/limits.js';
import { line, parse } from '../../models/forms/fields.js';
import type { Forum } from '../../models/forum.js';
import { writeAttachments } from '../writer/files.js';
import { writeMembers } from '../writer/members.js';
import { writePosts } from '../writer/posts.js';
import { relinkPosts } from '../writer/relinking.js';
import { beginRun, leaveOut, type Progress, type Run, type Tally } from '../writer/run.js';
import { OtherPacking, peek, readUnpacked } from '../dumps/unpacking.js';
import { Archive } from './archive.js';
import { destinationFor } from './category.js';
import { parseMail } from './parsing.js';
import { mboxFiles, mboxPosts, type Census } from './posts.js';
import { mboxSenders } from './senders.js';
import { isMail, splitMbox } from './splitting.js';

const NO_MAIL = 'files that hold no mail';

const optionsSchema = z.object({
  category: line(LIMITS.categoryName).optional(),
  public: z.boolean().default(false),
  encoding: z
    .string()
    .refine(isEncoding, '--encoding must name one, such as koi8-r or gbk.')
    .optional(),
});

/** The mail parser knows those that Node does, and would pass over any other. */
function isEncoding(name: string): boolean {
  try {
    return Boolean(new TextDecoder(name));
  } catch {
    return false;
  }
}

/** Mailman keeps a whole archive beside monthly files that have lost their attachments, so that comes first. */
function filesIn(path: string): string[] {
  if (!existsSync(path)) throw new Error(`${path} does not exist`);
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path, { recursive: true, encoding: 'utf8' })
    .map((name) => join(path, name))
    .filter((file) => statSync(file, { throwIfNoEntry: false })?.isFile())
    .sort((a, b) => Number(b.endsWith('mbox')) - Number(a.endsWith('mbox')) || a.localeCompare(b));
}

interface Reading {
  run: Run;
  archive: Archive;
  census: Census;
  encoding?: string;
}

async function readFile(
  { run, archive, census, encoding }: Reading,
  file: string,
  progress: Progress,
): Promise<void> {
  const [start, bytes] = await peek(await readUnpacked(file, progress));
  if (!isMail(start)) {
    leaveOut(run, NO_MAIL);
    return;
  }
  for await (const { separator, bytes: raw } of splitMbox(bytes)) {
    const mail =
      raw &&
      (await parseMail({ separator, bytes: raw }, run.forum.now(), encoding).catch(() => null));
    if (!raw) leaveOut(run, 'mails of more than 50 MB');
    else if (mail === null) leaveOut(run, 'mails that cannot be read');
    else if (!mail) leaveOut(run, 'mails whose sender asked that they not be archived');
    else if (!archive.add(mail)) leaveOut(run, 'second copies of a mail');
    else {
      const tag = /\[[^\]]{1,40}\]/.exec(mail.subject)?.[0];
      if (tag) census.tags.set(tag, (census.tags.get(tag) ?? 0) + 1);
      census.mails++;
    }
  }
}

export async function importMbox(
  forum: Forum,
  path: string,
  options: object,
  progress: Progress,
): Promise<Tally> {
  const { category, encoding, public: isPublic } = parse(optionsSchema, options);
  const files = filesIn(path);
  const archive = new Archive();
  const census = { mails: 0, tags: new Map<string, number>() };
  // A Message-ID is unique in the world, so all lists share an origin.
  const run = beginRun(forum, '');
  try {
    for (const [at, file] of files.entries()) {
      const advance = (fraction: number) => progress((at + fraction) / files.length / 2);
      await readFile({ run, archive, census, encoding }, file, advance).catch((error: unknown) => {
        // A folder can hold attachments too, and some of those are archives.
        if (file !== path && error instanceof OtherPacking) leaveOut(run, NO_MAIL);
        else nameSettingInError(`Cannot read ${file}`)(error);
      });
    }
    if (census.mails === 0)
      throw new Error(`${path} holds no mail to import. Give an mbox file, or a folder of them`);
    const destination = await destinationFor(run, category, isPublic);
    await writeMembers(run, await mboxSenders(run, archive, destination.audience), true);
    await writePosts(
      run,
      mboxPosts(run, archive, census, destination, (fraction) => progress(0.5 + fraction * 0.49)),
    );
    await writeAttachments(run, mboxFiles(archive));
    await relinkPosts(run);
  } finally {
    archive.close();
  }
  progress(1);
  run.tally.notes.push(
    'Senders claim their posts with "Forgotten your password?" on the login page, which needs mail to be set up.',
  );
  return run.tally;
}
