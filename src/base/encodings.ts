/** Which UTF-16 a text file is in, if it is: by its byte-order mark, or by the zero half of its first letter. */
export function utf16Of([first, second]: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (first === 0xff || second === 0) return 'utf-16le';
  return first === 0xfe || first === 0 ? 'utf-16be' : undefined;
}

/** Bytes 0x80 to 0x9F. The five that have no character stand for themselves, as in MySQL's latin1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ';

/** From a string that has one character for each byte. */
export function fromWindows1252(bytes: string): string {
  return bytes.replace(/[\x80-\x9F]/g, (byte) => WINDOWS_1252.charAt(byte.charCodeAt(0) - 0x80));
}

/** Nothing if the text has a character that Windows-1252 lacks. */
export function toWindows1252(text: string): Buffer | undefined {
  const bytes = text.replace(/[^\0-\xFF]/g, (character) =>
    WINDOWS_1252.includes(character)
      ? String.fromCharCode(0x80 + WINDOWS_1252.indexOf(character))
      : character,
  );
  return /[^\0-\xFF]/.test(bytes) ? undefined : Buffer.from(bytes, 'latin1');
}
