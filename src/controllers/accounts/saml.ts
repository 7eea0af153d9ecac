import { callbackPath } from '../../auth/providers/protocol.js';
import { found } from '../../base/refusal.js';
import type { SamlProvider } from '../../config/providers.js';
import { anyText } from '../../models/forms/fields.js';
import type { Forum } from '../../models/forum.js';
import type { Controller } from '../../web/context.js';
import { withQuery } from '../../web/paths.js';
import { file, redirect } from '../../web/results.js';

const library = () => import('../../auth/providers/saml.js');

function providerOf({ config }: Forum): SamlProvider {
  return found(config.providers.find((provider) => provider.kind === 'saml'));
}

export const metadata: Controller = async ({ forum }) => {
  const provider = providerOf(forum);
  const content = (await library()).ownMetadata(forum, provider);
  return file({ type: 'application/samlmetadata+xml', content });
};

export const consume: Controller = async ({ forum, body }) => {
  const provider = providerOf(forum);
  const response = await (
    await library()
  ).receiveResponse(forum, provider, anyText.parse(body.SAMLResponse));
  const state = anyText.parse(body.RelayState).slice(0, 80);
  return redirect(withQuery(callbackPath(provider), { ...response, state }));
};
