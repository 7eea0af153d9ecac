/** Only these reach a decoder. sharp would also take SVG and more. */
const SIGNATURE = /^(\xFF\xD8\xFF|\x89PNG|GIF8|RIFF.{4}WEBP|.{4}ftyp|II[*+]\0|MM\0[*+]|BM)/s;

export function looksLikeImage(bytes: Buffer): boolean {
  return SIGNATURE.test(bytes.toString('latin1', 0, 12));
}

/** The size at which a picture's thumbnail is shown, which is smaller than it is made. */
export function thumbnailSize({ width, height }: { width: number; height: number }): {
  width: number;
  height: number;
} {
  const scale = Math.min(1, 320 / width, 240 / height);
  return { width: Math.ceil(width * scale), height: Math.ceil(height * scale) };
}
