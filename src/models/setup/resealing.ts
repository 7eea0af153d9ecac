import { seal, unseal } from '../../base/sealing.js';
import type { Forum } from '../forum.js';

/** After a change of SECRET, seals under the new one whatever the old one opens. */
export async function reseal({ config: { secret, oldSecret }, db }: Forum): Promise<void> {
  if (!oldSecret) return;
  const again = (sealed: string) => {
    const text = unseal(oldSecret, sealed);
    return text && seal(secret, text);
  };
  await db.write(async (tx) => {
    for (const factor of await tx.secondFactor.findMany()) {
      const secret = again(factor.secret);
      if (secret)
        await tx.secondFactor.update({ where: { memberId: factor.memberId }, data: { secret } });
    }
    for (const hook of await tx.webhook.findMany())
      await tx.webhook.update({
        where: { id: hook.id },
        data: { url: again(hook.url), secret: again(hook.secret) },
      });
    for (const message of await tx.outbox.findMany()) {
      const content = again(message.content);
      if (content) await tx.outbox.update({ where: { id: message.id }, data: { content } });
    }
  });
}

/** One second factor is enough to tell, since a wrong secret opens none. */
export async function isSealedUnderOther({ config, db }: Forum): Promise<boolean> {
  const factor = await db.read.secondFactor.findFirst();
  return factor !== null && !unseal(config.secret, factor.secret);
}
