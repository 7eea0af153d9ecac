import { load } from 'cheerio';

const tidy = (text) => text.replace(/\s+/g, ' ').trim();

/** An answer from the forum, read the way a person would. */
export class Page {
  #document;

  constructor(visitor, response, bytes) {
    this.visitor = visitor;
    this.status = response.status;
    this.headers = response.headers;
    this.url = response.url;
    this.bytes = bytes;
    this.html = bytes.toString();
  }

  /** Parsed on first use, since most pages are only passed through. */
  get $() {
    const isHtml = this.headers.get('Content-Type')?.includes('html');
    return (this.#document ??= load(isHtml ? this.html : ''));
  }

  texts(selector) {
    return this.$(selector)
      .toArray()
      .map((element) => tidy(this.$(element).text()));
  }

  get text() {
    return this.texts('main').join();
  }

  /** The notice or refusal at the top. */
  get message() {
    return this.texts('[role=alert], [role=status]').join();
  }

  get posts() {
    return this.texts('article .post-body');
  }

  get titles() {
    return this.texts('.thread-row h2');
  }

  field(name) {
    return this.$(`[name="${name}"]`).val();
  }

  error(name) {
    return this.texts(`#${name}-error`).join();
  }

  #labelled(selector, label) {
    return this.$(selector)
      .filter((_, element) => tidy(this.$(element).text()) === label)
      .first();
  }

  offers(label) {
    return this.#labelled('a, button', label).length > 0;
  }

  follow(label, within = '') {
    const href = this.#labelled(`${within} a`, label).attr('href');
    if (!href) throw new Error(`No link "${label}" in: ${this.text}`);
    return this.visitor.request(new URL(href, this.url));
  }

  /** Presses a button, sending its form as a browser would, with these fields typed in. */
  submit(label, typed = {}, within = '') {
    const button = this.#labelled(`${within} button`, label);
    if (!button.length) throw new Error(`No button "${label}" in: ${this.text}`);
    const form = button.attr('form') ? this.$(`#${button.attr('form')}`) : button.closest('form');
    const controls = form
      .find('[name]:not(button, [form])')
      .add(this.$(`input[form="${form.attr('id')}"]`));
    const unknown = Object.keys(typed).find((name) => !controls.is(`[name="${name}"]`));
    if (unknown) throw new Error(`The form of "${label}" has no field "${unknown}"`);

    const fields = {};
    for (const { name, value } of controls.serializeArray()) (fields[name] ??= []).push(value);
    if (button.attr('name')) fields[button.attr('name')] = button.attr('value');
    const body = form.attr('enctype') ? new FormData() : new URLSearchParams();
    for (const [name, values] of Object.entries({ ...fields, ...typed })) {
      for (const value of [values].flat()) body.append(name, value);
    }
    const action = new URL(button.attr('formaction') ?? form.attr('action'), this.url);
    return form.attr('method') === 'post'
      ? this.visitor.request(action, { method: 'POST', body })
      : this.visitor.request(new URL(`?${body}`, action));
  }
}
