import sharp from 'sharp';

export const solid = (background, width = 300, height = width) =>
  sharp({ create: { width, height, channels: 4, background } });

export const upload = (bytes, name = 'me.jpg') => new File([bytes], name);

/** The colour at a point given as fractions, each channel rounded to 0 or 1. */
export async function colourAt(jpeg, x = 0.5, y = 0.5) {
  const { data, info } = await sharp(jpeg).raw().toBuffer({ resolveWithObject: true });
  const at =
    (Math.floor(y * info.height) * info.width + Math.floor(x * info.width)) * info.channels;
  const names = { '100': 'red', '001': 'blue', '111': 'white', '000': 'black' };
  return names[[...data.subarray(at, at + 3)].map((value) => Math.round(value / 255)).join('')];
}
