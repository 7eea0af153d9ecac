// The kinds under which importers record what they have brought. Rules about imported members and posts go by these.

const BOARDS = ['phpbb', 'mybb', 'smf', 'discourse'];
const SOURCES = [...BOARDS, 'mbox', 'stackexchange'];

const kindsOf = (sources: string[], ...kinds: string[]): string[] =>
  sources.flatMap((source) => kinds.map((kind) => `${source}:${kind}`));

export const IMPORT_KINDS = {
  member: ['user', ...kindsOf(SOURCES, 'user', 'guest', 'name')],
  post: kindsOf(SOURCES, 'post', 'message', 'comment'),
  /** Those who had a name on a board, where no two are alike. */
  boardMember: kindsOf(BOARDS, 'user', 'guest', 'named-user'),
  /** The names by which old links lead to a member. */
  nameInLinks: kindsOf(BOARDS, 'named-user'),
};
