// Shows the passkey forms where they can work, and fills in their credential when they are sent.
const { btoa, PublicKeyCredential } = globalThis;

const base64url = (bytes) =>
  btoa(String.fromCharCode(...new Uint8Array(bytes)))
    .replaceAll('+', '-')
    .replaceAll('/', '_')
    .replaceAll('=', '');

// A password manager answers with an imitation of a credential, whose toJSON can throw.
function serialise({ id, type, response }) {
  const fields = [
    'clientDataJSON',
    'attestationObject',
    'authenticatorData',
    'signature',
    'userHandle',
  ]
    .filter((name) => response[name])
    .map((name) => [name, base64url(response[name])]);
  return JSON.stringify({ id, rawId: id, type, response: Object.fromEntries(fields) });
}

for (const box of document.querySelectorAll('[data-passkey]')) {
  const options = JSON.parse(box.dataset.passkey);
  const isUsable =
    PublicKeyCredential?.parseRequestOptionsFromJSON &&
    location.hostname === (options.rpId ?? options.rp.id);
  if (!isUsable) continue;
  box.hidden = false;
  document.querySelector('[data-without-passkeys]')?.remove();

  const form = box.querySelector('form');
  form.addEventListener('submit', async (event) => {
    event.preventDefault();
    try {
      const credential = await (options.user
        ? navigator.credentials.create({
            publicKey: PublicKeyCredential.parseCreationOptionsFromJSON(options),
          })
        : navigator.credentials.get({
            publicKey: PublicKeyCredential.parseRequestOptionsFromJSON(options),
          }));
      form.elements.credential.value = serialise(credential);
      if (document.querySelector('[name=rememberMe]:checked'))
        form.elements.rememberMe.value = 'on';
      form.submit();
    } catch {
      box.querySelector('[role=alert]').hidden = false;
    }
  });
}
