import { parentPort, workerData } from 'node:worker_threads';
import { LIMITS } from '../limits.js';

/** RGBA pixels. */
export interface Raster {
  width: number;
  height: number;
  data: Uint8Array | Uint8ClampedArray;
}

async function decodeBmp(bytes: Buffer): Promise<Raster> {
  const { decode } = await import('bmp-ts');
  const { width, height, data } = decode(bytes, {
    toRGBA: true,
    maxResolutionInMP: LIMITS.imagePixels / 1e6,
  });
  // Most BMPs have no alpha channel, which the decoder reports as wholly transparent.
  if (!data.some((value, at) => at % 4 === 3 && value > 0)) {
    for (let at = 3; at < data.length; at += 4) data[at] = 255;
  }
  return { width, height, data };
}

async function decodeHeic(buffer: Buffer): Promise<Raster> {
  const { default: decode } = await import('heic-decode');
  return decode({ buffer });
}

const bytes = Buffer.from(workerData as Uint8Array);
const raster = await (bytes.toString('latin1', 0, 2) === 'BM'
  ? decodeBmp(bytes)
  : decodeHeic(bytes));
parentPort?.postMessage(raster, [raster.data.buffer as ArrayBuffer]);
