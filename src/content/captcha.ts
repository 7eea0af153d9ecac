import { createHash } from 'node:crypto';

/**
 * Pen strokes on a grid 4 wide and 6 high, two digits a point, so that no font is needed.
 * Characters that are easily taken for others are left out.
 */
const GLYPHS: Record<string, string> = {
  A: '06 20 46,14 34',
  C: '41 30 10 01 05 16 36 45',
  E: '40 00 06 46,03 33',
  F: '40 00 06,03 33',
  H: '00 06,40 46,03 43',
  J: '40 45 36 16 05',
  K: '00 06,40 03 46',
  L: '00 06 46',
  M: '06 00 24 40 46',
  N: '06 00 46 40',
  P: '06 00 30 41 42 33 03',
  R: '06 00 30 41 42 33 03,23 46',
  S: '41 30 10 01 02 13 33 44 45 36 16 05',
  T: '00 40,20 26',
  U: '00 05 16 36 45 40',
  W: '00 16 22 36 40',
  X: '00 46,40 06',
  Y: '00 23 40,23 26',
  3: '01 10 30 41 42 33 23,33 44 45 36 16 05',
  4: '36 30 04 44',
  9: '42 33 13 02 01 10 30 41 45 36 16',
};

const LENGTH = 6;
const WIDTH = 264;
const HEIGHT = 88;

/** Numbers from 0 to 1 that follow from the seed. */
function randomFrom(seed: string): () => number {
  let count = 0;
  return () => createHash('sha256').update(`${seed}:${count++}`).digest().readUInt32BE() / 2 ** 32;
}

export function captchaText(seed: string): string {
  const [characters, random] = [Object.keys(GLYPHS), randomFrom(`text:${seed}`)];
  return Array.from(
    { length: LENGTH },
    () => characters[Math.floor(random() * characters.length)],
  ).join('');
}

const outlineOf = (character: string): string =>
  `M${(GLYPHS[character] ?? '').replaceAll(',', 'M').replace(/\d/g, '$& ')}`;

/** It spells out the text, so only its pixels may be sent. */
export function captchaSvg(seed: string): string {
  const random = randomFrom(`drawing:${seed}`);
  const around = (middle: number, spread: number) => middle + (random() * 2 - 1) * spread;
  const letters = Array.from(captchaText(seed), (character, index) => {
    const place = `translate(${around(34 + index * 39, 3)} ${around(44, 9)}) rotate(${around(0, 17)})`;
    return `<path d="${outlineOf(character)}" stroke-width="${around(0.6, 0.08)}"
      transform="${place} scale(${around(6.6, 0.7)}) translate(-2 -3)"/>`;
  });
  const line = () => `M${[0, 88, 176, 264].map((x) => `${x} ${around(44, 36)}`).join(' ')}`;
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${HEIGHT}">
    <filter id="waves" color-interpolation-filters="sRGB">
      <feTurbulence type="fractalNoise" baseFrequency="0.03" seed="${Math.floor(random() * 1e6)}"/>
      <feDisplacementMap in="SourceGraphic" scale="11" xChannelSelector="R" yChannelSelector="G"/>
    </filter>
    <rect width="100%" height="100%" fill="#f0f0f0"/>
    <g filter="url(#waves)" fill="none" stroke="#282828" stroke-linecap="round" stroke-linejoin="round">
      ${letters.join('')}<path d="${line()}${line()}${line()}" stroke-width="1.8"/>
    </g>
  </svg>`;
}
