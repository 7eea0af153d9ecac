// Shows the threads that are like a new one's title, a moment after the typing stops.

const PAUSE_MS = 400;

function showSimilarThreads(title: HTMLInputElement, box: HTMLElement): void {
  let timer: number | undefined;
  let shown = '';

  async function refresh(): Promise<void> {
    const typed = title.value;
    const query = new URLSearchParams({ title: typed }).toString();
    const answer = await fetch(`${box.dataset.similar ?? ''}?${query}`);
    const html = (await answer.json()) as string;
    // A screen reader would read an unchanged list out again.
    if (typed !== title.value || html === shown) return;
    box.innerHTML = shown = html;
  }

  title.addEventListener('input', () => {
    clearTimeout(timer);
    timer = setTimeout(() => void refresh().catch(() => undefined), PAUSE_MS);
  });
}

const title = document.querySelector<HTMLInputElement>('input[name=title]');
const box = document.querySelector<HTMLElement>('[data-similar]');
if (title && box) showSimilarThreads(title, box);
