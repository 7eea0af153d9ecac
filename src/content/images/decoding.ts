import sharp, { type Sharp } from 'sharp';
import { LIMITS } from '../../config/limits.js';

function fromPixels({
  data,
  width,
  height,
}: {
  data: Uint8Array | Uint8ClampedArray;
  width: number;
  height: number;
}): Sharp {
  return sharp(data, { raw: { width, height, channels: 4 } });
}

async function decodeBmp(bytes: Buffer): Promise<Sharp> {
  const { decode } = await import('bmp-ts');
  const { width, height, data } = decode(bytes, {
    toRGBA: true,
    maxResolutionInMP: LIMITS.imagePixels / 1e6,
  });
  // Most BMPs have no alpha channel, which the decoder reports as wholly transparent.
  if (!data.some((value, at) => at % 4 === 3 && value > 0)) {
    for (let at = 3; at < data.length; at += 4) data[at] = 255;
  }
  return fromPixels({ data, width, height });
}

async function decodeHeic(buffer: Buffer): Promise<Sharp> {
  const { default: decode } = await import('heic-decode');
  return fromPixels(await decode({ buffer }));
}

/** sharp reads neither BMP nor the pixels of HEIC. */
export async function decode(bytes: Buffer, animated = false): Promise<Sharp> {
  if (bytes.toString('latin1', 0, 2) === 'BM') return decodeBmp(bytes);
  // Phones write JPEGs that decode with warnings, so only a file that is cut short fails.
  const image = sharp(bytes, {
    failOn: 'truncated',
    limitInputPixels: LIMITS.imagePixels,
    autoOrient: true,
    animated,
  });
  return (await image.metadata()).compression === 'hevc' ? decodeHeic(bytes) : image;
}
