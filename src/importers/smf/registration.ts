import { BOARD, inQuery, type Registration } from '../registration.js';

export default {
  name: 'smf',
  description: 'import an SMF 2.0 or 2.1 board',
  ...BOARD,
  database: { program: 'SMF', tables: ['board_permissions', 'boards'] },
  load: async () => (await import('./import.js')).importSmf,
  links: {
    post: [inQuery('index', 'msg'), /^\/index\.php.*[?&;/](?:topic[=,]\d+\.msg|msg,)(\d+)/],
    file: [inQuery('index', 'attach')],
    topic: [/^\/index\.php(?!.*dlattach).*[?&;/]topic[=,](\d+)/],
    forum: [/^\/index\.php.*[?&;/]board[=,](\d+)/],
    user: [inQuery('index', 'u')],
    'named-user': [inQuery('index', 'user', '[^&;#]+')],
  },
} satisfies Registration;
