import jpeg from 'jpeg-js';

const SIZE = 176;
const MARGIN = 36;
const TILE = (SIZE - 2 * MARGIN) / 2;
/** Steps round the colour wheel so that neighbouring ids get distant hues. */
const GOLDEN_ANGLE = 137.508;

function hsl(hue: number, saturation: number, lightness: number): number[] {
  const reach = saturation * Math.min(lightness, 1 - lightness);
  return [0, 8, 4]
    .map((offset) => (offset + hue / 30) % 12)
    .map((k) => 255 * (lightness - reach * Math.max(-1, Math.min(k - 3, 9 - k, 1))));
}

/** How much of a pixel a tile's shape covers. Its bits: two mirrorings, and quarter disc or triangle. */
function coverage(bits: number, column: number, row: number): number {
  const x = bits & 1 ? column + 0.5 : TILE - column - 0.5;
  const y = bits & 2 ? row + 0.5 : TILE - row - 0.5;
  const inside = bits & 4 ? TILE - Math.hypot(x, y) : (TILE - x - y) / Math.SQRT2;
  return Math.max(0, Math.min(1, inside + 0.5));
}

/** Four tiles on a tint. Drawn without sharp, which would add 45 MB to a server that only shows pages. */
export function drawDefaultIcon(memberId: number): Buffer {
  const hue = (memberId * GOLDEN_ANGLE) % 360;
  const paper = hsl(hue, 0.48, 0.86);
  const data = Buffer.alloc(SIZE * SIZE * 4, Buffer.from([...paper, 255]));
  // An odd multiplier shuffles the 4,096 patterns without repeating one.
  const pattern = Math.imul(memberId, 2671);
  for (const tile of [0, 1, 2, 3]) {
    const ink = hsl(hue, 0.42, tile % 3 === 0 ? 0.36 : 0.52);
    const corner = (MARGIN + (tile >> 1) * TILE) * SIZE + MARGIN + (tile & 1) * TILE;
    for (let pixel = 0; pixel < TILE * TILE; pixel++) {
      const [column, row] = [pixel % TILE, Math.floor(pixel / TILE)];
      const share = coverage(pattern >> (tile * 3), column, row);
      data.set(
        ink.map((channel, at) => channel * share + (paper[at] ?? 0) * (1 - share)),
        (corner + row * SIZE + column) * 4,
      );
    }
  }
  return jpeg.encode({ data, width: SIZE, height: SIZE }, 80).data;
}
