const button = document.querySelector<HTMLButtonElement>('[data-select-all]');
const boxes = [...document.querySelectorAll<HTMLInputElement>('input[form="decisions"]')];

button?.removeAttribute('hidden');
button?.addEventListener('click', () => {
  const areAllTicked = boxes.every(({ checked }) => checked);
  for (const box of boxes) box.checked = !areAllTicked;
});
