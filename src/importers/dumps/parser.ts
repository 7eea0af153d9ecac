// Finds the tables and rows in a dump of MySQL or PostgreSQL. Nothing in it is ever run.

import { MEGABYTE } from '../../base/files.js';
import { Markers } from './markers.js';
import { NEEDS_MORE, Scanner } from './scanner.js';
import { copiedValues, insertedValues, type Value } from './values.js';

export type RowSink = (values: Value[]) => void;

export interface DumpSink {
  /** The rows that follow are in this database. */
  use(database: string): void;
  create(table: string, columns: string[]): void;
  /** Without columns they are the table's own. Nothing is returned for a table that is not wanted. */
  insert(table: string, columns: string[]): RowSink | undefined;
}

const LARGEST_ROW = 32 * MEGABYTE;
const MOST_TOKENS = 50_000;
const VERBS =
  /^(ALTER|ANALYZE|BEGIN|CHANGE|COMMENT|COMMIT|COPY|CREATE|DELETE|DO|DROP|FLUSH|GRANT|INSERT|LOCK|PRAGMA|REFRESH|REPLACE|RESET|REVOKE|SELECT|SET|START|TRUNCATE|UNLOCK|UPDATE|USE)$/;
const NOT_A_COLUMN = /^(PRIMARY|UNIQUE|KEY|INDEX|FULLTEXT|SPATIAL|CONSTRAINT|FOREIGN|CHECK)$/;

interface Token {
  text: string;
  /** In capitals, and empty for anything in quotes. */
  bare: string;
}

/** The name before the first bracket, and the first word of each item in the brackets. */
function tableIn(tokens: Token[]): [table: string, columns: string[]] {
  const start = tokens.findIndex(({ bare }) => bare === '(');
  const names = start < 0 ? tokens.filter(({ bare }) => !/^(FROM|STDIN)$/.test(bare)) : [];
  const columns: string[] = [];
  let depth = 0;
  for (const [at, { bare }] of tokens.entries()) {
    depth += Number(bare === '(') - Number(bare === ')');
    if (at > start && depth === 0) break;
    const next = tokens[at + 1];
    if (depth === 1 && /^[(,]$/.test(bare) && next && !NOT_A_COLUMN.test(next.bare))
      if (next.bare !== ')') columns.push(next.text.toLowerCase());
  }
  return [(tokens[start - 1] ?? names.at(-1))?.text ?? '', columns];
}

export class DumpParser {
  private readonly markers = new Markers();
  private readonly scanner = new Scanner((comment) => this.markers.note(comment.slice(0, 200)));
  /** Reads one statement or row, and has no effect until it has all of that. */
  private step: (() => void) | undefined = () => this.statement();
  private waiting: Buffer[] = [];
  private waitingBytes = 0;
  private linesBefore = 0;
  private hasStatements = false;

  constructor(private readonly sink: DumpSink) {}

  write(bytes: Buffer): void {
    this.waiting.push(bytes);
    this.waitingBytes += bytes.length;
    // A long row is read again from its start, so it waits for as much again.
    if (this.waitingBytes >= this.scanner.text.length) this.read();
  }

  end(): void {
    this.scanner.isAtLastBytes = true;
    this.read();
    if (!this.markers.isWhole) throw new Error('it is cut off: its closing lines are missing');
    if (!this.hasStatements) throw new Error('it holds no SQL');
  }

  private read(): void {
    const { scanner } = this;
    scanner.text += Buffer.concat(this.waiting.splice(0)).toString('latin1');
    this.waitingBytes = 0;
    let start = 0;
    try {
      for (; this.step; start = scanner.at) this.step();
    } catch (error) {
      if (error !== NEEDS_MORE || scanner.isAtLastBytes) throw this.located(error, start);
    }
    this.linesBefore = this.linesUpTo(start);
    [scanner.text, scanner.at] = [scanner.text.slice(start), 0];
    if (scanner.text.length > LARGEST_ROW)
      throw this.located(new Error('a row or statement is larger than 32 MB'), 0);
  }

  private linesUpTo(end: number): number {
    const { text } = this.scanner;
    let lines = this.linesBefore;
    for (let at = text.indexOf('\n'); at >= 0 && at < end; at = text.indexOf('\n', at + 1)) lines++;
    return lines;
  }

  private located(cause: unknown, start: number): Error {
    const line = this.linesUpTo(Math.max(start, this.scanner.at - 1)) + 1;
    return new Error(`${(cause as Error).message} (line ${line})`, { cause });
  }

  private statement(): void {
    const { scanner, markers, sink } = this;
    const tokens: Token[] = [];
    for (;;) {
      const text = scanner.next();
      const bare = /word|mark/.test(scanner.kind) ? text.toUpperCase() : '';
      const verb = tokens[0]?.bare ?? bare;
      if (scanner.kind === 'end' && tokens.length === 0) return (this.step = undefined);
      if (scanner.kind === 'end') throw NEEDS_MORE;
      if (bare === ';') break;
      if (verb === 'DELIMITER') {
        this.skipRoutines();
        return;
      }
      if (!VERBS.test(verb)) throw this.notSql(text);
      if (/^VALUES?$/.test(bare) && /^(INSERT|REPLACE)$/.test(verb)) {
        this.insertion(this.rowSink(tokens));
        return;
      }
      if (tokens.length < MOST_TOKENS) tokens.push({ text, bare });
    }
    const start = tokens.slice(0, 6).map(({ text }) => text);
    const words = start.join(' ').toUpperCase();
    this.hasStatements ||= tokens.length > 0;
    markers.note(start.join(' '));
    scanner.hasMysqlStrings = markers.isMysql;
    if (words.startsWith('USE ')) sink.use(start[1] ?? '');
    else if (/^CREATE (UNLOGGED )?TABLE /.test(words)) sink.create(...tableIn(tokens));
    else if (words.startsWith('COPY ')) this.copy(this.rowSink(tokens));
  }

  /** The statements inside a stored routine or a trigger are not the dump's own. */
  private skipRoutines(): void {
    if (this.scanner.through('\n').trim() !== ';') this.scanner.through('DELIMITER ;');
  }

  private notSql(token: string): Error {
    const { scanner } = this;
    if (!this.hasStatements && this.markers.isWhole) return new Error('it is not an SQL dump');
    if (scanner.isAtLastBytes && scanner.at === scanner.text.length) return NEEDS_MORE;
    const words = (token + scanner.text.slice(scanner.at, scanner.at + 80)).slice(0, 80);
    return new Error(`it is cut off or damaged at "${words.replace(/[^ -~]+/g, ' ').trim()}"`);
  }

  private rowSink(tokens: Token[]): RowSink | undefined {
    const store = this.sink.insert(...tableIn(tokens));
    const { decode } = this.markers;
    this.hasStatements = true;
    return store && ((values) => store(values.map((value) => value && decode(value))));
  }

  private insertion(store?: RowSink): void {
    const { scanner } = this;
    let hasRows = false;
    this.step = () => {
      const before = scanner.at;
      const opening = scanner.next();
      // SMF's backup tool begins a statement after every 250th row, also if that was the last.
      if (!hasRows && /^(DROP|INSERT)$/.test(opening)) {
        [scanner.at, this.step] = [before, () => this.statement()];
        return;
      }
      if (opening !== '(') throw opening ? this.notSql(opening) : NEEDS_MORE;
      const values = insertedValues(scanner);
      let after = scanner.next();
      // What follows ON DUPLICATE KEY is of no use here.
      if (/^on$/i.test(after)) while (after && after !== ';') after = scanner.next();
      if (after !== ',' && after !== ';') throw after ? this.notSql(after) : NEEDS_MORE;
      store?.(values);
      hasRows = true;
      if (after === ';') this.step = () => this.statement();
    };
  }

  private copy(store?: RowSink): void {
    const { scanner } = this;
    let isFirstLine = true;
    this.step = () => {
      const line = scanner.through('\n').replace(/\r$/, '');
      if (line === '\\.') this.step = () => this.statement();
      else if (scanner.isAtLastBytes && scanner.at === scanner.text.length) throw NEEDS_MORE;
      else if (!isFirstLine) store?.(copiedValues(line));
      isFirstLine = false;
    };
  }
}
