import { loadSharp } from './images.js';

/** Steps round the colour wheel so that neighbouring ids get distant hues. */
const GOLDEN_ANGLE = 137.508;
const SHAPES = ['M0 0H1A1 1 0 0 1 0 1Z', 'M0 0H1L0 1Z'];

/** Four tiles, each one of two shapes in one of four turns. It needs no font. */
export async function drawDefaultIcon(memberId: number): Promise<Buffer> {
  const hue = Math.round(memberId * GOLDEN_ANGLE) % 360;
  // An odd multiplier shuffles the 4,096 patterns without repeating one.
  const pattern = Math.imul(memberId, 2671);
  const tiles = [0, 1, 2, 3].map((tile) => {
    const bits = pattern >> (tile * 3);
    const place = `translate(${0.7 + (tile % 2)} ${0.7 + (tile >> 1)}) rotate(${(bits & 3) * 90} .5 .5)`;
    const lightness = tile % 3 === 0 ? 36 : 52;
    return `<path d="${SHAPES[(bits >> 2) & 1] ?? ''}" transform="${place}" fill="hsl(${hue},42%,${lightness}%)"/>`;
  });
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="192" height="192" viewBox="0 0 3.4 3.4">
    <rect width="4" height="4" fill="hsl(${hue},48%,86%)"/>${tiles.join('')}</svg>`;
  const sharp = await loadSharp();
  return sharp(Buffer.from(svg)).jpeg({ quality: 85 }).toBuffer();
}
