// The kinds under which importers record what they have brought. Rules about imported members and posts go by these.

import { IMPORTERS } from '../../importers/list.js';

const BOARDS = IMPORTERS.filter(({ hasUniqueNames }) => hasUniqueNames);

const kindsOf = (sources: typeof IMPORTERS, ...kinds: string[]): string[] =>
  sources.flatMap(({ name }) => kinds.map((kind) => `${name}:${kind}`));

export const IMPORT_KINDS = {
  member: ['user', ...kindsOf(IMPORTERS, 'user', 'guest', 'name')],
  post: kindsOf(IMPORTERS, 'post', 'message', 'comment'),
  /** Those who had a name on a board, where no two are alike. */
  boardMember: kindsOf(BOARDS, 'user', 'guest', 'named-user'),
  /** The names by which old links lead to a member. */
  nameInLinks: kindsOf(BOARDS, 'named-user'),
};
