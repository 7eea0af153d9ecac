import type { Readable } from 'node:stream';
import type { Message } from '../base/message.js';
import type { EventStream } from '../models/listeners.js';
import type { PreparedResponse } from './responses.js';

export interface PageResult {
  kind: 'page';
  template: string;
  data: object;
  status?: number;
  /** It shows something that no cache may keep. */
  secret?: boolean;
  /** An address on another site that the browser goes on to. */
  refresh?: string;
  /** Asked each time that the page is taken from the cache, for what no version covers. */
  checks?: (() => boolean | Promise<boolean>)[];
}

/** What a redirect tells the next page. */
export interface Flash {
  notice?: Message;
  /** For the page that the redirect leads to, which shows it this once. */
  secret?: string;
  /** Why a file that came along with a button was not stored. */
  fileFault?: Message;
}

export interface RedirectResult extends Flash {
  kind: 'redirect';
  /** Has the browser forget the pages that Back would show. */
  clearsCache?: boolean;
  path: string;
  status: number;
}

export interface FileResult {
  kind: 'file';
  type: string;
  content: string | Buffer | Readable;
  /** Of a stream, if it is known. */
  size?: number;
  /** Its ETag. Asked for as `?v=version`, the file may be cached for good. */
  version?: string;
  /** Whether a cache that serves other people may keep it. */
  shared?: boolean;
  /** The name under which to save it. */
  download?: string;
  /** The same for an image, which is shown unless it is saved. */
  name?: string;
}

/** The form that was just sent, shown again with more data, such as a preview. */
export interface FormResult {
  kind: 'form';
  data: object;
}

/** A response that is ready to go, from the cache. */
interface PreparedResult {
  kind: 'prepared';
  prepared: PreparedResponse;
}

/** Server-sent events. `begin` returns what to call when the stream has closed. */
export interface EventsResult {
  kind: 'events';
  begin: (stream: EventStream) => () => void;
}

export type ControllerResult =
  PageResult | RedirectResult | FileResult | FormResult | PreparedResult | EventsResult;

/** Pages of accounts, messages and staff work, which Back must not bring back after a logout. */
const PERSONAL = /^(admin|conversations|moderation|notifications|preferences)\//;

export function page(template: string, data: object = {}): PageResult {
  return { kind: 'page', template, data, secret: PERSONAL.test(template) };
}

export function secretPage(template: string, data: object): PageResult {
  return { ...page(template, data), secret: true };
}

/**
 * Browsers hold every redirect after a form to the CSP's `form-action`, and we cannot know where a
 * provider sends people next. A page that refreshes is a navigation of its own.
 */
export function leaveFor(address: string, name: string): PageResult {
  return { ...secretPage('accounts/leaving', { address, name }), refresh: address };
}

export function redirect(path: string, notice?: Message, secret?: string): RedirectResult {
  return { kind: 'redirect', path, status: 303, notice, secret };
}

export function moved(path: string): RedirectResult {
  return { kind: 'redirect', path, status: 301 };
}

export function file(details: Omit<FileResult, 'kind'>): FileResult {
  return { kind: 'file', ...details };
}

/** For the pages' own scripts. */
export function json(value: unknown): FileResult {
  return file({ type: 'application/json', content: JSON.stringify(value) });
}

export function sameForm(data: object): FormResult {
  return { kind: 'form', data };
}
