export type Values = Record<string, string | number>;

/** Words for a person, kept apart from their values so that they can be translated. */
export interface Message {
  text: string;
  values?: Values;
}

export function say(text: string, values?: Values): Message {
  return { text, values };
}

const numbers = new Intl.NumberFormat('en');

/** Fills in `{name}`. In `one|many`, the value named `count` picks the form. */
export function format(text: string, values: Values = {}): string {
  const [one = text, many = one] = 'count' in values ? text.split('|') : [];
  return (values.count === 1 ? one : many).replace(/\{(\w+)\}/g, (slot, name: string) => {
    const value = values[name] ?? slot;
    return typeof value === 'number' ? numbers.format(value) : value;
  });
}
