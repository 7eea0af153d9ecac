import { decodeHTMLStrict } from 'entities/decode';

/** phpBB and SMF store names, titles and posts escaped for HTML, and a typed run of spaces as `&nbsp;`. */
export const unescaped = (text: string): string => decodeHTMLStrict(text.replaceAll('&nbsp;', ' '));
