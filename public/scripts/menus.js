// Closes an open menu on Escape, and when a click or the focus goes elsewhere.

const openMenu = () => document.querySelector('.menu[open]');

document.addEventListener('keydown', ({ key }) => {
  const menu = key === 'Escape' && openMenu();
  if (!menu) return;
  menu.open = false;
  menu.querySelector('summary').focus();
});

for (const name of ['focusin', 'click']) {
  document.addEventListener(name, ({ target }) => {
    const menu = openMenu();
    // Safari gives a button no focus, and passes it to what holds the menu instead.
    if (menu && !menu.contains(target) && (name === 'click' || !target.contains(menu)))
      menu.open = false;
  });
}
