const USER = String.raw`(?<![\p{L}\p{N}._%+-])((?:[\p{L}\p{N}._%+'=-]|\\_){1,64})`;
const HOST = String.raw`((?:[\p{L}\p{N}-]{1,63}\.){1,8}\p{L}{2,24})`;
/** Not `git@example.org:path`. Mailman writes a word for the `@`, and a link's query encodes it. */
const ADDRESS = new RegExp(
  String.raw`${USER}(@|%40| \p{Ll}{1,6} )${HOST}(?![\p{L}\p{N}]|:[\w~/])`,
  'gu',
);

/** `ann@example.org` becomes `a…@example.org`. Where it may be something else, only a sender's is masked. */
export function maskAddresses(markdown: string, isSender: (address: string) => boolean): string {
  return markdown
    .replace(/(?<!\\)\[((?:\\.|[^\\[\]]){0,300})\]\(mailto:[^\s()]*(?: "[^"]*")?\)/gi, '$1')
    .replace(
      ADDRESS,
      (whole, user: string, at: string, host: string, index: number, text: string) => {
        const before = text.slice(Math.max(0, index - 500), index);
        const isPlain = at === '@' && !/:\/\/\S*$/.test(before);
        const isBracketed = at === ' at ' && /(<|mailto:)$/.test(before);
        const [, lead = '', name = ''] = /^((?:.*=)?'?)(.*)$/.exec(user) ?? [];
        if (!isPlain && !isBracketed && !isSender(`${name.replaceAll('\\', '')}@${host}`))
          return whole;
        return `${lead}${/^[\p{L}\p{N}]/u.exec(name)?.[0] ?? ''}…@${host}`;
      },
    );
}
