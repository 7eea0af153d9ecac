import { MODELS } from '../../db/generated/models.js';
import type { Model } from '../../db/select.js';
import type { Declaration, Declarations } from './declaration.js';
import { MEMBER_TABLES } from './members.js';
import { POST_TABLES } from './posts.js';
import { SITE_TABLES } from './site.js';
import { THREAD_TABLES } from './threads.js';

const DECLARED: Declarations = {
  ...MEMBER_TABLES,
  ...THREAD_TABLES,
  ...POST_TABLES,
  ...SITE_TABLES,
};

function withReferred(name: Model): Model[] {
  const relations: Record<string, { model: Model; holdsKey: boolean }> = MODELS[name].relations;
  const referred = Object.values(relations).filter(
    ({ model, holdsKey }) => holdsKey && model !== name,
  );
  return [...referred.flatMap(({ model }) => withReferred(model)), name];
}

/** Every table, each after those that it refers to. */
export const TABLES = [...new Set((Object.keys(MODELS) as Model[]).flatMap(withReferred))].map(
  (name) => ({ name, ...(DECLARED[name] as Declaration) }),
);

export const BACKED_UP = TABLES.filter(({ backup }) => backup === true).map(({ name }) => name);
