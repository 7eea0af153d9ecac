// A member's icon until they upload one: four tiles on a tint, each a quarter disc or a triangle.

/** They repeat after so many members, so that the build can draw each as a JPEG, and no request has to. */
export const DEFAULT_ICONS = 512;

const MARGIN = 9;
const TILE = 13;
/** Steps round the colour wheel so that neighbouring ids get distant hues. */
const GOLDEN_ANGLE = 137.508;

/** A tile's bits are two mirrorings, and its shape. */
function outline(pattern: number, tile: number): string {
  const bits = pattern >> (tile * 3);
  const [across, down] = [bits & 1 ? TILE : -TILE, bits & 2 ? TILE : -TILE];
  const x = MARGIN + (tile & 1) * TILE + (bits & 1 ? 0 : TILE);
  const y = MARGIN + (tile >> 1) * TILE + (bits & 2 ? 0 : TILE);
  const edge = bits & 4 ? `a${TILE},${TILE},0,0,${Number(across === down)},` : 'l';
  return `M${x},${y}h${across}${edge}${-across},${down}`;
}

/** As SVG in a `data:` address, which a page shows without a request. It is safe between double quotes. */
export function defaultIconUrl(memberId: number): string {
  const design = memberId % DEFAULT_ICONS;
  const hue = Math.round((design * GOLDEN_ANGLE) % 360);
  // An odd multiplier shuffles the 4,096 patterns without repeating one.
  const pattern = Math.imul(design, 2671);
  const path = (tone: string, shape: string) =>
    `%3Cpath%20fill='hsl(${hue},${tone})'%20d='${shape}'/%3E`;
  return (
    `data:image/svg+xml,%3Csvg%20xmlns='http://www.w3.org/2000/svg'%20viewBox='0,0,44,44'%3E` +
    path('48%25,86%25', 'M0,0h44v44H0') +
    path('42%25,36%25', outline(pattern, 0) + outline(pattern, 3)) +
    path('42%25,52%25', outline(pattern, 1) + outline(pattern, 2)) +
    '%3C/svg%3E'
  );
}

/** The same drawing, 176 pixels wide. */
export function defaultIconSvg(memberId: number): string {
  const svg = decodeURIComponent(defaultIconUrl(memberId));
  return svg.replace(/^data:.*?<svg/, "<svg width='176' height='176'");
}

/** Where in the package its JPEG is. */
export const defaultIconFile = (memberId: number): string =>
  `dist/icons/${memberId % DEFAULT_ICONS}.jpg`;
