/** Only these reach a decoder. sharp would also take SVG and more. */
const SIGNATURE = /^(\xFF\xD8\xFF|\x89PNG|GIF8|RIFF.{4}WEBP|.{4}ftyp|II[*+]\0|MM\0[*+]|BM)/s;

export function looksLikeImage(bytes: Buffer): boolean {
  return SIGNATURE.test(bytes.toString('latin1', 0, 12));
}

export function looksLikeSvg(bytes: Buffer): boolean {
  return !looksLikeImage(bytes) && /^\s*<[^]*<?svg[\s>]/.test(bytes.toString('utf8', 0, 4096));
}

export const APP_ICON_SIZES = [192, 512];

export interface Size {
  width: number;
  height: number;
}

const THUMBNAIL_BOX = { width: 320, height: 240 };

/** How much of a picture, from its top left corner, the thumbnail shows. All of a long one would be a sliver. */
export function thumbnailRegion({ width, height }: Size): Size {
  if (height > 3 * width)
    return {
      width,
      height: Math.min(height, Math.max(THUMBNAIL_BOX.height, Math.ceil((width * 4) / 3))),
    };
  if (width > 6 * height)
    return { width: Math.min(width, Math.max(THUMBNAIL_BOX.width, height * 3)), height };
  return { width, height };
}

/** The size at which a picture's thumbnail is shown, which is smaller than it is made. */
export function thumbnailSize(picture: Size): Size {
  const { width, height } = thumbnailRegion(picture);
  const scale = Math.min(1, THUMBNAIL_BOX.width / width, THUMBNAIL_BOX.height / height);
  return { width: Math.ceil(width * scale), height: Math.ceil(height * scale) };
}
