// An archive's mails in a scratch database, where they are joined into threads: a parent can come later, or never.

import type { Statement } from 'better-sqlite3';
import { DAY } from '../../base/time.js';
import { fold } from '../../content/text.js';
import { withoutRe } from '../boards/posts.js';
import { openScratchDatabase } from '../scratch-database.js';
import { idOf, type Mail } from './parsing.js';

export type StoredMail = Omit<Mail, 'references' | 'files'> & { parentId: string };
export type StoredFile = Omit<Mail['files'][number], 'bytes'> & { mailId: string; number: number };

/** A reply that names no parent joins the latest mail of its subject, unless that is older than this. */
const SAME_SUBJECT_MS = 60 * DAY;

const withoutTags = (subject: string): string => subject.replace(/\[[^\]]{1,40}\] ?/g, '');

export class Archive {
  private readonly db = openScratchDatabase().exec(`
    CREATE TABLE mail (id TEXT PRIMARY KEY, parentId, time, topic, isLoose, subject, list, name, address, isRespelt, text, html);
    CREATE TABLE file (mailId, number, name, contentId, bytes, PRIMARY KEY (mailId, number));
    CREATE TABLE link (id TEXT PRIMARY KEY, toId) WITHOUT ROWID;
    CREATE INDEX by_topic ON mail (topic, time); CREATE INDEX by_address ON mail (address)`);
  private readonly statements = new Map<string, Statement>();

  private prepared<Row>(text: string): Statement<unknown[], Row> {
    if (!this.statements.has(text)) this.statements.set(text, this.db.prepare(text));
    return this.statements.get(text) as Statement<unknown[], Row>;
  }

  private rootOf(id: string): string {
    const step = (from: string) => this.column('SELECT toId FROM link WHERE id = ?', from)[0];
    const path = [];
    let root = id;
    for (let next = step(root); next; next = step(root)) {
      path.push(root);
      root = next;
    }
    for (const each of path.slice(0, -1))
      this.prepared('UPDATE link SET toId = ? WHERE id = ?').run(root, each);
    return root;
  }

  private join(one: string, other: string): void {
    const [from, to] = [this.rootOf(one), this.rootOf(other)];
    if (from !== to) this.prepared('INSERT INTO link VALUES (?, ?)').run(from, to);
  }

  /** False for a second copy. Some programs gave one id to several mails. */
  add(mail: Mail): boolean {
    const { id, references, time, subject, list, name, address, isRespelt, text, html, files } =
      mail;
    const same = this.prepared<{ time: number }>('SELECT time FROM mail WHERE id = ?').get(id);
    if (same) return same.time !== time && this.add({ ...mail, id: idOf(`${id} ${time}`) });
    const [plain, topic] = [withoutTags(subject), withoutRe(withoutTags(subject))];
    const isLoose = references.length === 0 && topic !== '' && topic !== plain.trim();
    const parentId = references.findLast((each) => !each.startsWith('thread ')) ?? '';
    this.prepared('INSERT INTO mail VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)').run(
      [id, parentId, time, fold(topic), Number(isLoose)],
      [subject, list, name, address, isRespelt, text, html],
    );
    for (const [number, file] of files.entries())
      this.prepared('INSERT INTO file VALUES (?, ?, ?, ?, ?)').run(
        id,
        number,
        file.name,
        file.contentId,
        file.bytes,
      );
    for (const other of references) this.join(id, other);
    return true;
  }

  private column(query: string, ...values: unknown[]): string[] {
    return this.prepared<string>(query)
      .pluck()
      .all(...values);
  }

  /** Each with the ids of all that belongs to it, also of mails that are not in the archive. The oldest is first. */
  *threads(): Generator<{ mails: Iterable<StoredMail>; ids: string[] }> {
    const loose = this.prepared<{ id: string; earlier: string | null }>(`SELECT id, (
        SELECT id FROM mail WHERE topic = m.topic AND id <> m.id AND time BETWEEN m.time - ${SAME_SUBJECT_MS} AND m.time
        ORDER BY time DESC LIMIT 1) AS earlier FROM mail m WHERE isLoose`);
    for (const { id, earlier } of loose.all()) if (earlier) this.join(id, earlier);
    for (const id of this.column('SELECT id FROM link')) this.rootOf(id);
    this.db.exec(`CREATE INDEX by_root ON link (toId);
      CREATE TABLE place AS SELECT mail.id, COALESCE(toId, mail.id) AS root, time FROM mail LEFT JOIN link USING (id);
      CREATE INDEX by_thread ON place (root, time)`);
    const byId = this.prepared<StoredMail>('SELECT * FROM mail WHERE id = ?');
    function* loaded(ids: string[]): Generator<StoredMail> {
      for (const id of ids) yield byId.get(id) as StoredMail;
    }
    for (const root of this.column('SELECT root FROM place GROUP BY root ORDER BY MIN(time)'))
      yield {
        mails: loaded(
          this.column('SELECT id FROM place WHERE root = ? ORDER BY time, rowid', root),
        ),
        ids: [root, ...this.column('SELECT id FROM link WHERE toId = ?', root)],
      };
  }

  filesOf(mailId?: string): StoredFile[] {
    const where = mailId === undefined ? '? IS NULL' : 'mailId = ?';
    return this.prepared<StoredFile>(
      `SELECT mailId, number, name, contentId FROM file WHERE ${where}`,
    ).all(mailId ?? null);
  }

  bytesOf({ mailId, number }: StoredFile): Buffer {
    return this.prepared<Buffer>('SELECT bytes FROM file WHERE mailId = ? AND number = ?')
      .pluck()
      .get(mailId, number) as Buffer;
  }

  /** Each address with the name that it last had, and each name that has no address. */
  senders(): (Pick<Mail, 'name' | 'address'> & { since: number })[] {
    return this.prepared<Pick<Mail, 'name' | 'address'> & { since: number }>(
      `
      SELECT address, MIN(time) AS since, IIF(address = '', name, COALESCE(
        (SELECT name FROM mail WHERE address = m.address AND name <> '' ORDER BY time DESC LIMIT 1), '')) AS name
      FROM mail m WHERE address <> '' OR m.name <> '' GROUP BY address, IIF(address = '', m.name, '') ORDER BY since`,
    ).all();
  }

  isSender(address: string): boolean {
    return (
      this.column('SELECT id FROM mail WHERE address = ? LIMIT 1', address.toLowerCase()).length > 0
    );
  }

  close(): void {
    this.db.close();
  }
}
