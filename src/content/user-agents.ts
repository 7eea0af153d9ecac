// In order: most browsers also give the names of those that they descend from.
const BROWSERS = {
  Edge: /Edg/,
  Opera: /OPR/,
  Firefox: /Firefox|FxiOS/,
  Chrome: /Chrome|CriOS/,
  Safari: /Safari/,
};
const SYSTEMS = {
  Android: /Android/,
  iOS: /iPhone|iPad/,
  Windows: /Windows/,
  macOS: /Macintosh/,
  ChromeOS: /CrOS/,
  Linux: /Linux/,
};

/** Enough for a member to tell their devices apart, such as "Firefox, Linux". */
export function describeBrowser(userAgent: string): string {
  const names = [BROWSERS, SYSTEMS].flatMap(
    (table) => Object.entries(table).find(([, pattern]) => pattern.test(userAgent))?.[0] ?? [],
  );
  return names.join(', ') || userAgent.slice(0, 40);
}
