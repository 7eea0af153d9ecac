import { expect, test } from 'vitest';
import { openBrowser } from '../support/browser.js';
import { startForum } from '../support/forum.js';
import { startProvider } from '../support/provider.js';

test('a passkey is added, named, used and removed', async () => {
  const { forum, member } = await startForum();
  await member('Ann');
  const { page, audit, press, follow, type, logIn } = await openBrowser(forum.config.origin);
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('WebAuthn.enable');
  await devtools.send('WebAuthn.addVirtualAuthenticator', {
    options: {
      protocol: 'ctap2',
      transport: 'internal',
      hasResidentKey: true,
      hasUserVerification: true,
      isUserVerified: true,
    },
  });
  async function logInAfresh() {
    await page.goto('/logout');
    await page.locator('main button').click();
    await page.goto('/preferences/passkeys');
    await press('Log in with a passkey');
  }

  await logIn('ann');
  await page.goto('/preferences/security');
  await follow('Manage passkeys');
  await type('Name for a new passkey', 'Laptop');
  await press('Add a passkey');
  await page.getByText('Not used yet').waitFor();
  await type('Name for a new passkey', 'Again');
  await press('Add a passkey');
  await page.getByText('this device has one already').waitFor();
  await audit();

  await logInAfresh();
  await page.getByText('Last used').waitFor();
  await follow('Rename or remove');
  await type('Name', 'Desk');
  await audit();
  await press('Rename');
  expect(await page.locator('.rows h2').innerText()).toBe('Desk');
  await follow('Rename or remove');
  await press('Remove this passkey');

  await logInAfresh();
  await page.getByText('That passkey was not accepted').waitFor();
});

test.each([false, true])(
  'single sign-on gets past the CSP, there and back (JavaScript: %s)',
  async (javaScriptEnabled) => {
    const provider = await startProvider();
    const { forum } = await startForum(provider.env);
    const { page, press, type } = await openBrowser(forum.config.origin, { javaScriptEnabled });
    await page.goto('/threads/new');
    await press('Log in with Town ID');
    await type('Who', 'eve');
    expect(new URL(page.url()).origin).toBe(provider.env.OIDC_ISSUER);
    await press('Sign in');
    await page.waitForURL('**/threads/new');
    expect(await page.locator('.menu-name').innerText()).toBe('eve from afar');
  },
);
