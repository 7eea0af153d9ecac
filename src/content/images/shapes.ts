import sharp from 'sharp';
import { decode } from './decoding.js';

const ICON_SIZE = 256;
const PICTURE_SIZE = 2560;
const THUMBNAIL_SIZE = 480;
const WITHIN = { fit: 'inside', withoutEnlargement: true } as const;
const ON_WHITE = { background: 'white' };

export interface Picture {
  bytes: Buffer;
  thumbnail: Buffer;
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

/** A PNG that keeps its shape and transparency, at three times the size at which it is shown. */
export async function logo(upload: Buffer): Promise<Buffer> {
  return (await decode(upload)).resize(384, 84, WITHIN).png().toBuffer();
}

/** Upright and without metadata. Drawings stay lossless, and animations keep moving. */
export async function picture(upload: Buffer): Promise<Picture> {
  const start = upload.toString('latin1', 0, 4);
  const mayMove = ['GIF8', 'RIFF'].includes(start);
  const format = mayMove ? 'webp' : start === '\x89PNG' ? 'png' : 'jpeg';
  const image = await decode(upload, mayMove);
  if (format === 'jpeg') image.flatten(ON_WHITE);
  const { data: bytes, info } = await image
    .resize(PICTURE_SIZE, PICTURE_SIZE, WITHIN)
    .toFormat(format)
    .toBuffer({ resolveWithObject: true });
  const thumbnail = await sharp(bytes)
    .resize(THUMBNAIL_SIZE, THUMBNAIL_SIZE, WITHIN)
    .flatten(ON_WHITE)
    .jpeg()
    .toBuffer();
  return { bytes, thumbnail, format, width: info.width, height: info.pageHeight ?? info.height };
}
