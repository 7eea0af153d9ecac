import sharp, { type Sharp } from 'sharp';
import { decode } from './decoding.js';
import { APP_ICON_SIZES, looksLikeSvg, thumbnailRegion, type Size } from './formats.js';

const ICON_SIZE = 256;
/** A limit on the longer side would leave a long screenshot too narrow to read. */
const PICTURE_AREA = 2560 ** 2;
/** What the encoders take. PNG has no such limit, but browsers do. */
const LONGEST_SIDE = { jpeg: 65_500, png: 65_500, webp: 16_383 };
const FAVICON_SIZE = 384;
const THUMBNAIL_SIZE = 480;
/** A post's column on a screen of twice the usual density. A narrow and light image is shown as it is. */
const FITTED = { width: 1400, bytes: 100_000 };
const WITHIN = { fit: 'inside', withoutEnlargement: true } as const;
const ON_WHITE = { background: 'white' };

export interface Picture {
  bytes: Buffer;
  thumbnail: Buffer;
  fitted?: Buffer;
  format: 'jpeg' | 'png' | 'webp';
  width: number;
  height: number;
}

/** An upright, square, sRGB JPEG without metadata. */
export async function icon(upload: Buffer): Promise<Buffer> {
  const image = await decode(upload);
  const { width, height } = await image.metadata();
  const side = Math.min(ICON_SIZE, width, height);
  return image
    .resize(side, side)
    .flatten(ON_WHITE)
    .toColourspace('srgb')
    .jpeg({ quality: 85 })
    .toBuffer();
}

export function drawing(svg: Buffer): Promise<Buffer> {
  return sharp(svg).jpeg().toBuffer();
}

/** A drawing has no size of its own, so it is made as large as fits. Read from memory, it can open no file or address. */
async function inBox(upload: Buffer, width: number, height: number): Promise<Sharp> {
  if (looksLikeSvg(upload)) return sharp(upload).resize(width, height, { fit: 'inside' });
  return (await decode(upload)).resize(width, height, WITHIN);
}

/** A PNG that keeps its shape and transparency, at three times the size at which it is shown. */
export async function logo(upload: Buffer): Promise<Buffer> {
  return (await inBox(upload, 576, 108)).png().toBuffer();
}

/** A square PNG, large enough to make the app's icons from. */
export async function favicon(upload: Buffer): Promise<Buffer> {
  const fitted = await (
    await inBox(upload, FAVICON_SIZE, FAVICON_SIZE)
  )
    .png()
    .toBuffer({ resolveWithObject: true });
  const side = Math.max(fitted.info.width, fitted.info.height);
  return sharp(fitted.data)
    .resize(side, side, { fit: 'contain', background: '#0000' })
    .png({ palette: true })
    .toBuffer();
}

/** The logo on squares, by their size, with the margin that a phone may cut off. */
export async function appIcons(logo: Buffer): Promise<Record<number, Buffer>> {
  const square = async (size: number) => {
    const margin = size / 8;
    const png = await sharp(logo)
      .flatten(ON_WHITE)
      .resize(size - 2 * margin, size - 2 * margin, { fit: 'contain', ...ON_WHITE })
      .extend({ top: margin, bottom: margin, left: margin, right: margin, ...ON_WHITE })
      .png()
      .toBuffer();
    return [size, png] as const;
  };
  return Object.fromEntries(await Promise.all(APP_ICON_SIZES.map(square)));
}

function reduced({ width, height }: Size, longestSide: number): Size {
  const scale = Math.min(
    1,
    Math.sqrt(PICTURE_AREA / (width * height)),
    longestSide / Math.max(width, height),
  );
  const side = (pixels: number) => Math.max(1, Math.round(pixels * scale));
  return { width: side(width), height: side(height) };
}

async function fit(bytes: Buffer, { width, height }: Size): Promise<Buffer | undefined> {
  const scale = Math.min(1, FITTED.width / width);
  if ((scale === 1 && bytes.length < FITTED.bytes) || height * scale > LONGEST_SIDE.webp)
    return undefined;
  const fitted = await sharp(bytes, { animated: true })
    .resize({ width: FITTED.width, withoutEnlargement: true })
    .webp({ quality: 82, effort: 2, smartSubsample: true })
    .toBuffer();
  return fitted.length < bytes.length ? fitted : undefined;
}

/** Upright and without metadata. Drawings stay lossless, and animations keep moving. */
export async function picture(upload: Buffer): Promise<Picture> {
  const start = upload.toString('latin1', 0, 4);
  const mayMove = ['GIF8', 'RIFF'].includes(start);
  const format = mayMove ? 'webp' : start === '\x89PNG' ? 'png' : 'jpeg';
  const image = await decode(upload, mayMove);
  if (format === 'jpeg') image.flatten(ON_WHITE);
  const { autoOrient, pageHeight = autoOrient.height } = await image.metadata();
  const size = reduced({ width: autoOrient.width, height: pageHeight }, LONGEST_SIDE[format]);
  const bytes = await image
    .resize({ ...size, fit: 'fill' })
    .toFormat(format)
    .toBuffer();
  const thumbnail = await sharp(bytes)
    .extract({ left: 0, top: 0, ...thumbnailRegion(size) })
    .resize(THUMBNAIL_SIZE, THUMBNAIL_SIZE, WITHIN)
    .flatten(ON_WHITE)
    .jpeg()
    .toBuffer();
  return { bytes, thumbnail, fitted: await fit(bytes, size), format, ...size };
}
