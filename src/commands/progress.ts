const WIDTH = 30;

/** Draws on a terminal; elsewhere, such as in a log, it adds a line for each tenth. */
export function progressBar(): (fraction: number) => void {
  const { stderr } = process;
  const step = stderr.isTTY ? 1 : 10;
  let shown = -1;
  return (fraction) => {
    const percent = Math.floor((fraction * 100) / step) * step;
    if (percent <= shown) return;
    shown = percent;
    const bar = '#'.repeat(Math.round((percent / 100) * WIDTH)).padEnd(WIDTH, '.');
    stderr.write(`[${bar}] ${percent}%${stderr.isTTY && percent < 100 ? '\r' : '\n'}`);
  };
}
