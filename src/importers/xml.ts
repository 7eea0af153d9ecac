// Sources write XML 1.0, but with the escaped control characters that only 1.1 allows.

export const AS_XML_11 = { defaultXMLVersion: '1.1', forceXMLVersion: true } as const;

/** XML 1.0 allows these as they are, and 1.1 only escaped. U+0085 ends a line. */
export function escapeC1Controls(xml: string): string {
  return xml.replace(/[\x7F-\x84\x86-\x9F]/g, (control) => `&#${control.charCodeAt(0)};`);
}
