import { CookieJar } from 'tough-cookie';
import { expect } from 'vitest';
import { Page } from './page.js';

export const PASSWORD = 'quiet harbour lantern';

/** A browser without JavaScript: it keeps cookies, follows redirects and fills in forms. */
export class Visitor {
  jar = new CookieJar();

  constructor(base, headers = {}, options = {}) {
    this.options = options;
    this.base = base;
    this.headers = headers;
  }

  /** The page has `landedAt`, the last redirect's target, and `redirectStatus`, the first one's. */
  async request(url, { follow = true, headers, ...options } = {}) {
    const cookie = await this.jar.getCookieString(String(url));
    const response = await fetch(url, {
      ...this.options,
      ...options,
      redirect: 'manual',
      // Compressing is a twentieth of a test's work, and has tests of its own.
      headers: {
        'Accept-Encoding': 'identity',
        ...(cookie && { cookie }),
        ...this.headers,
        ...headers,
      },
    });
    for (const line of response.headers.getSetCookie()) await this.jar.setCookie(line, String(url));
    const isEndless = response.headers.get('Content-Type')?.includes('event-stream');
    const page = new Page(
      this,
      response,
      Buffer.from(isEndless ? '' : await response.arrayBuffer()),
    );
    if (isEndless) await response.body.cancel();
    const location =
      response.headers.get('Location') ??
      response.headers.get('Refresh')?.match(/^0; url=(.*)/)?.[1];
    if (!location || !follow) return page;
    const next = await this.request(new URL(location, url));
    return Object.assign(next, {
      landedAt: next.landedAt ?? location,
      redirectStatus: response.status,
    });
  }

  get(path, options) {
    return this.request(this.base + path, options);
  }

  async token() {
    return /name="_csrf" value="([^"]*)"/.exec((await this.get('/login?again=1')).html)?.[1];
  }

  /** Drops the cookies that end with the browser. */
  async restart() {
    const { cookies, ...jar } = await this.jar.serialize();
    this.jar = await CookieJar.deserialize({
      ...jar,
      cookies: cookies.filter(({ expires }) => expires),
    });
  }

  /** Sends fields with a good token, whether or not any page offers such a form. */
  async post(path, fields = {}, options = {}) {
    const pairs = Object.entries({ _csrf: await this.token(), ...fields });
    const body = new URLSearchParams(
      pairs.flatMap(([name, values]) => [values].flat().map((value) => [name, value])),
    );
    return this.get(path, { method: 'POST', body, ...options });
  }

  async submit(path, label, fields, within) {
    return (await this.get(path)).submit(label, fields, within);
  }

  async name() {
    return (await this.get('/logout')).texts('.menu-name')[0];
  }

  logIn(username, password = PASSWORD, more = {}) {
    return this.submit('/login?again=1', 'Log in', { username, password, ...more });
  }

  register(displayName, fields) {
    const email = `${displayName.toLowerCase()}@example.org`;
    return this.submit('/register', 'Register', {
      email,
      displayName,
      password: PASSWORD,
      ...fields,
    });
  }

  async startThread(title = 'A thread', body = 'First post', categoryId = 1) {
    const page = await this.submit('/threads/new', 'Start thread', { title, body, categoryId });
    expect(page.redirectStatus, page.text).toBe(303);
    const [, path, id, postId] = /(\/threads\/(\d+)[^#]*)#post-(\d+)/.exec(page.landedAt);
    return { id: Number(id), path, postId: Number(postId) };
  }

  async reply(thread, body) {
    const page = await this.submit(thread.path, 'Post reply', { body });
    return Object.assign(page, { postId: Number(page.landedAt?.split('#post-')[1]) });
  }

  deletePost(id) {
    return this.submit(`/posts/${id}/deletion`, 'Delete post');
  }
}
