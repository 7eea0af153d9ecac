import { createHash } from 'node:crypto';
import jpeg from 'jpeg-js';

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

/** Puts a round spot of ink on RGBA pixels. */
function dab(pixels: Buffer, x: number, y: number, radius: number): void {
  for (
    let row = Math.max(0, Math.floor(y - radius));
    row < Math.min(HEIGHT, y + radius + 1);
    row++
  ) {
    for (
      let column = Math.max(0, Math.floor(x - radius));
      column < Math.min(WIDTH, x + radius + 1);
      column++
    ) {
      const at = (row * WIDTH + column) * 4;
      const ink = Math.min(1, radius + 0.5 - Math.hypot(column - x, row - y));
      pixels[at] = pixels[at + 1] = pixels[at + 2] = Math.min(pixels[at] ?? 0, 240 - 200 * ink);
    }
  }
}

export function drawCaptcha(seed: string): Buffer {
  const random = randomFrom(`drawing:${seed}`);
  const around = (middle: number, spread: number) => middle + (random() * 2 - 1) * spread;
  const pixels = Buffer.alloc(WIDTH * HEIGHT * 4, 240);
  const phase = around(0, Math.PI);

  function stroke(points: number[][], radius: number): void {
    for (const [index, [x = 0, y = 0]] of points.slice(0, -1).entries()) {
      const [toX = 0, toY = 0] = points[index + 1] ?? [];
      const steps = Math.ceil(Math.hypot(toX - x, toY - y));
      for (let step = 0; step <= steps; step++) {
        const [atX, atY] = [x + ((toX - x) * step) / steps, y + ((toY - y) * step) / steps];
        dab(
          pixels,
          atX + 2 * Math.sin(atY / 9 + phase),
          atY + 4 * Math.sin(atX / 17 + phase),
          radius,
        );
      }
    }
  }

  for (const [index, character] of Array.from(captchaText(seed)).entries()) {
    const [left, top, turn, size] = [
      around(34 + index * 39, 3),
      around(44, 9),
      around(0, 0.3),
      around(6.6, 0.7),
    ];
    const place = (point: string) => {
      const [x, y] = [(Number(point[0]) - 2) * size, (Number(point[1]) - 3) * size];
      return [
        left + x * Math.cos(turn) - y * Math.sin(turn),
        top + x * Math.sin(turn) + y * Math.cos(turn),
      ];
    };
    for (const line of GLYPHS[character]?.split(',') ?? [])
      stroke(line.split(' ').map(place), around(2, 0.3));
  }
  for (let line = 0; line < 3; line++)
    stroke(
      [0, 88, 176, 264].map((x) => [x, around(44, 36)]),
      0.9,
    );
  return jpeg.encode({ data: pixels, width: WIDTH, height: HEIGHT }, 60).data;
}
