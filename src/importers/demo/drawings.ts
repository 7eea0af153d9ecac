// The demo's pictures, as SVG.

const repeated = (count: number, draw: (at: number) => string): string =>
  Array.from({ length: count }, (_, at) => draw(at)).join('');

const svg = (background: string, content: string): string =>
  `<svg xmlns="http://www.w3.org/2000/svg" width="1600" height="700"><rect width="1600" height="700" fill="${background}"/>${content}</svg>`;

function lettuce(x: number, y: number, leaves: number): string {
  const ring = (radius: number, colour: string, turn: number) =>
    repeated(
      leaves,
      (at) =>
        `<ellipse cy="${-radius}" rx="${radius * 0.7}" ry="${radius}" fill="${colour}" stroke="#3f7d33" stroke-width="2" transform="rotate(${turn + at * 45})"/>`,
    );
  return `<g transform="translate(${x} ${y})">${ring(46, '#5fa548', x)}${ring(30, '#86c560', y)}<circle r="20" fill="#b5e08a"/></g>`;
}

const LEAVES_LEFT = [8, 0, 1, 0, 2, 8, 0, 1, 0, 0, 8, 2];

const soil = repeated(
  260,
  (at) =>
    `<circle cx="${(at * 613) % 1600}" cy="${(at * at * 37) % 700}" r="${2 + (at % 5)}" fill="#4a3526"/>`,
);

const tomato = (at: number): string => {
  const x = 470 + at * 132;
  const fruit = repeated(
    4,
    (n) =>
      `<circle cx="${x + (n % 2 ? 24 : -24)}" cy="${400 + n * 42}" r="15" fill="#d9482f"/><ellipse cx="${x + (n % 2 ? -26 : 26)}" cy="${384 + n * 42}" rx="26" ry="11" fill="#5fa548"/>`,
  );
  return `<path d="M${x} 590V360" stroke="#3f7d33" stroke-width="7"/>${fruit}`;
};

export const DRAWINGS = {
  'lettuces.png': svg(
    '#5c4330',
    soil +
      '<path d="M0 380Q240 300 470 360T930 340T1380 370" fill="none" stroke="#dfe8e6" stroke-opacity=".5" stroke-width="12"/>' +
      '<path d="M1370 382q60-62 140-22l22-34m-14 40l34-22q4 44-30 44z" fill="#d98c3f" stroke="#d98c3f" stroke-width="7" stroke-linejoin="round"/>' +
      repeated(12, (at) => lettuce(170 + (at % 6) * 252, at < 6 ? 180 : 540, LEAVES_LEFT[at] ?? 0)),
  ),
  'greenhouse.png': svg(
    '#d6e9f2',
    '<circle cx="190" cy="150" r="70" fill="#f6d365"/><rect y="590" width="1600" height="110" fill="#7fae5a"/>' +
      '<path d="M380 590V300L800 110l420 190v290z" fill="#f2fafa" stroke="#7b8d8f" stroke-width="12"/>' +
      '<path d="M380 300h840M590 205v95M800 110v190M1010 205v95" stroke="#7b8d8f" stroke-width="7"/>' +
      repeated(6, tomato) +
      '<rect x="1290" y="390" width="150" height="205" rx="24" fill="#2f5d50"/><path d="M1290 572H430" stroke="#23292b" stroke-width="9"/>',
  ),
};

export async function drawing(name: keyof typeof DRAWINGS): Promise<Buffer> {
  const { default: sharp } = await import('sharp');
  return sharp(Buffer.from(DRAWINGS[name])).png().toBuffer();
}
