import { BOARD, inQuery, type Registration } from '../registration.js';

export default {
  name: 'phpbb',
  description: 'import a phpBB 3.0 to 3.3 board',
  ...BOARD,
  database: { program: 'phpBB 3', tables: ['acl_options', 'acl_groups'] },
  load: async () => (await import('./import.js')).importPhpbb,
  links: {
    post: [inQuery('viewtopic', 'p'), /^\/viewtopic\.php.*#p(\d+)/],
    topic: [inQuery('viewtopic', 't')],
    forum: [inQuery('viewforum', 'f')],
    user: [inQuery('memberlist', 'u')],
    file: [inQuery('download/file', 'id')],
  },
} satisfies Registration;
