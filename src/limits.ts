/** The limits on input. Characters are Unicode code points, counted after normalising. */
export const LIMITS = {
  displayName: { min: 2, max: 50 },
  forumName: { min: 1, max: 60 },
  categoryName: { min: 1, max: 50 },
  title: { min: 1, max: 200 },
  post: { min: 1, max: 32_000 },
  password: { min: 8, max: 256 },
  iconBytes: 5 * 1024 * 1024,
  iconPixels: 100_000_000,
  /** The longest post at 27 bytes a character (decomposed Hangul, percent-encoded), with room. */
  formBytes: 1024 * 1024,
  formFields: 1000,
  /** An oversized upload is read this far, so that the browser is there to hear the answer. */
  discardedBytes: 50 * 1024 * 1024,
} as const;

export const PAGE_SIZE = 20;
