import { SITE_OPTIONS, type Registration } from '../registration.js';

export default {
  name: 'discourse',
  description: 'import a Discourse site',
  argument: ['<backup>', 'a .tar.gz or .sql.gz backup'],
  options: [
    ...SITE_OPTIONS,
    ['--files <dir>', 'its uploads, if the backup has none'],
    ['--public', 'guests could read the site; without this, only members read it here'],
  ],
  hasUniqueNames: true,
  database: { program: 'Discourse', tables: ['category_groups', 'post_actions'] },
  load: async () => (await import('./import.js')).importDiscourse,
  links: {
    post: [/^\/p\/(\d+)/],
    'numbered-post': [/^\/t\/(?:(?!\d+\/)[^/]+\/)?(\d+\/\d+)/],
    topic: [/^\/t\/(?:(?!\d+\/)[^/]+\/)?(\d+)(?![^/?#.])/],
    'named-topic': [/^\/t\/([^/?#]+)\/?(?:[?#]|$)/],
    forum: [/^\/c\/(?:[^/?#]+\/){0,3}(\d+)(?![^/?#.-])/],
    'named-forum': [/^\/c\/(?:[^/?#]+\/)?([^/?#]+)\/?(?:[?#]|$)/],
    'named-user': [/^\/u(?:sers)?\/(?!\d+$)([^/?#]+)/],
    file: [/^\/(?:secure-)?uploads\/.*\/([\da-f]{40})/],
  },
} satisfies Registration;
