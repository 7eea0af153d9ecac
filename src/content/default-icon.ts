import jpeg from 'jpeg-js';

const SIZE = 176;
const MARGIN = 36;
const TILE = (SIZE - 2 * MARGIN) / 2;
/** Steps round the colour wheel so that neighbouring ids get distant hues. */
const GOLDEN_ANGLE = 137.508;

/** Four tiles on a tint, each a quarter disc or a triangle. Tiles 0 and 3 are the darker. */
function designOf(memberId: number): { hue: number; pattern: number } {
  // An odd multiplier shuffles the 4,096 patterns without repeating one.
  return { hue: (memberId * GOLDEN_ANGLE) % 360, pattern: Math.imul(memberId, 2671) };
}

/** As SVG in a `data:` address, which a page shows without a request. It is safe between double quotes. */
export function defaultIconUrl(memberId: number): string {
  const { hue, pattern } = designOf(memberId);
  const [margin, side] = [MARGIN / 4, TILE / 4];
  function outline(tile: number): string {
    const bits = pattern >> (tile * 3);
    const [across, down] = [bits & 1 ? side : -side, bits & 2 ? side : -side];
    const x = margin + (tile & 1) * side + (bits & 1 ? 0 : side);
    const y = margin + (tile >> 1) * side + (bits & 2 ? 0 : side);
    const edge = bits & 4 ? `a${side},${side},0,0,${Number(across === down)},` : 'l';
    return `M${x},${y}h${across}${edge}${-across},${down}`;
  }
  const path = (tone: string, shape: string) =>
    `%3Cpath%20fill='hsl(${Math.round(hue)},${tone})'%20d='${shape}'/%3E`;
  return (
    `data:image/svg+xml,%3Csvg%20xmlns='http://www.w3.org/2000/svg'%20viewBox='0,0,44,44'%3E` +
    path('48%25,86%25', 'M0,0h44v44H0') +
    path('42%25,36%25', outline(0) + outline(3)) +
    path('42%25,52%25', outline(1) + outline(2)) +
    '%3C/svg%3E'
  );
}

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

/** As a JPEG, for `/users/:id/icon`. Drawn without sharp, which would add 45 MB to a server that only shows pages. */
export function drawDefaultIcon(memberId: number): Buffer {
  const { hue, pattern } = designOf(memberId);
  const paper = hsl(hue, 0.48, 0.86);
  const data = Buffer.alloc(SIZE * SIZE * 4, Buffer.from([...paper, 255]));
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
