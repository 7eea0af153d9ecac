import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import pLimit from 'p-limit';
import type { Sharp } from 'sharp';
import { LIMITS } from '../limits.js';
import { say } from '../message.js';
import { packagePath } from '../package-path.js';
import { invalid } from '../refusal.js';
import { SECOND } from '../time.js';
import type { Raster } from './raster-worker.js';

const ICON_SIZE = 256;
const PICTURE_SIZE = 2560;
const THUMBNAIL_SIZE = 480;
const PATIENCE_SECONDS = 30;

const NOT_AN_IMAGE = say(
  'That file is not an image we can read. Use JPEG, PNG, GIF, WebP, AVIF, HEIC, TIFF or BMP.',
);
const TOO_MANY_PIXELS = say('That image is too large. The most is {count} megapixels.', {
  count: LIMITS.imagePixels / 1e6,
});

/** Only these reach a decoder. sharp would also take SVG and more. */
const SIGNATURE = /^(\xFF\xD8\xFF|\x89PNG|GIF8|RIFF.{4}WEBP|.{4}ftyp|II[*+]\0|MM\0[*+]|BM)/s;

/** A large image takes hundreds of megabytes to decode. */
const oneAtATime = pLimit(1);

/** Loaded on first use, to keep an idle server small. */
async function loadSharp(): Promise<typeof import('sharp').default> {
  const { default: sharp } = await import('sharp');
  sharp.cache(false);
  return sharp;
}

/** sharp reads neither HEIC nor BMP, and their decoders would block the main thread. */
async function decodeInWorker(bytes: Buffer): Promise<Sharp> {
  const sharp = await loadSharp();
  const worker = new Worker(packagePath('dist/content/raster-worker.js'), {
    workerData: bytes,
    stdout: true,
  });
  try {
    const signal = AbortSignal.timeout(PATIENCE_SECONDS * SECOND);
    const [{ data, width, height }] = (await once(worker, 'message', { signal })) as [Raster];
    return sharp(data, { raw: { width, height, channels: 4 } });
  } finally {
    await worker.terminate();
  }
}

export function looksLikeImage(bytes: Buffer): boolean {
  return SIGNATURE.test(bytes.toString('latin1', 0, 12));
}

async function decode(bytes: Buffer, animated: boolean): Promise<Sharp> {
  if (!looksLikeImage(bytes)) throw new Error('unknown signature');
  if (bytes.toString('latin1', 0, 2) === 'BM') return decodeInWorker(bytes);
  const sharp = await loadSharp();
  // Phones write JPEGs that decode with warnings, so only a file that is cut short fails.
  const image = sharp(bytes, {
    failOn: 'truncated',
    limitInputPixels: LIMITS.imagePixels,
    autoOrient: true,
    animated,
  });
  return (await image.metadata()).compression === 'hevc' ? decodeInWorker(bytes) : image;
}

/** Decodes an upload and converts it; whatever goes wrong is an error on the form's field. */
function convert<T>(
  field: string,
  bytes: Buffer,
  shape: (image: Sharp) => Promise<T>,
  animated = false,
): Promise<T> {
  return oneAtATime(() => decode(bytes, animated).then(shape)).catch((error: unknown) => {
    throw invalid({
      [field]: /pixel limit|megapixels/.test(String(error)) ? TOO_MANY_PIXELS : NOT_AN_IMAGE,
    });
  });
}

/** An upright, square, sRGB JPEG without metadata. */
export function toIcon(bytes: Buffer): Promise<Buffer> {
  return convert('icon', bytes, async (image) => {
    const { width, height } = await image.metadata();
    const side = Math.min(ICON_SIZE, width, height);
    return image
      .resize(side, side)
      .flatten({ background: 'white' })
      .toColourspace('srgb')
      .jpeg({ quality: 85 })
      .timeout({ seconds: PATIENCE_SECONDS })
      .toBuffer();
  });
}

/** A PNG that keeps its shape and transparency, at three times the size at which it is shown. */
export function toLogo(bytes: Buffer): Promise<Buffer> {
  return convert('logo', bytes, (image) =>
    image
      .resize(384, 84, { fit: 'inside', withoutEnlargement: true })
      .png()
      .timeout({ seconds: PATIENCE_SECONDS })
      .toBuffer(),
  );
}

export interface Picture {
  bytes: Buffer;
  thumbnail: Buffer;
  format: 'jpeg' | 'png' | 'webp';
  width: number;
  height: number;
}

/** The size at which a picture's thumbnail is shown, which is smaller than it is made. */
export function thumbnailSize({ width, height }: { width: number; height: number }): {
  width: number;
  height: number;
} {
  const scale = Math.min(1, 320 / width, 240 / height);
  return { width: Math.ceil(width * scale), height: Math.ceil(height * scale) };
}

/** Upright and without metadata. Drawings stay lossless, and animations keep moving. */
export function toPicture(field: string, upload: Buffer): Promise<Picture> {
  const start = upload.toString('latin1', 0, 4);
  const mayMove = ['GIF8', 'RIFF'].includes(start);
  const within = { fit: 'inside', withoutEnlargement: true } as const;
  const shape = async (image: Sharp): Promise<Picture> => {
    const format = mayMove ? 'webp' : start === '\x89PNG' ? 'png' : 'jpeg';
    if (format === 'jpeg') image.flatten({ background: 'white' });
    const { data: bytes, info } = await image
      .resize(PICTURE_SIZE, PICTURE_SIZE, within)
      .toFormat(format)
      .timeout({ seconds: PATIENCE_SECONDS })
      .toBuffer({ resolveWithObject: true });
    const thumbnail = await (
      await loadSharp()
    )(bytes)
      .resize(THUMBNAIL_SIZE, THUMBNAIL_SIZE, within)
      .flatten({ background: 'white' })
      .jpeg()
      .toBuffer();
    return { bytes, thumbnail, format, width: info.width, height: info.pageHeight ?? info.height };
  };
  return convert(field, upload, shape, mayMove);
}
