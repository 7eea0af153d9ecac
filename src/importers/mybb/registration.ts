import { BOARD, inQuery, type Registration } from '../registration.js';

export default {
  name: 'mybb',
  description: 'import a MyBB 1.8 board',
  ...BOARD,
  database: { program: 'MyBB', tables: ['forumpermissions', 'forums'] },
  load: async () => (await import('./import.js')).importMybb,
  links: {
    post: [inQuery('showthread', 'pid'), /^\/(?:thread-\d+-)?post-(\d+)\.html/],
    topic: [
      inQuery('showthread|printthread', 'tid'),
      /^\/(?:archive\/index\.php[/?])?thread-(\d+)[\w-]*\.html/,
    ],
    forum: [
      inQuery('forumdisplay', 'fid'),
      /^\/(?:archive\/index\.php[/?])?forum-(\d+)[\w-]*\.html/,
    ],
    user: [inQuery('member', 'uid'), /^\/user-(\d+)\.html/],
    file: [inQuery('attachment', 'aid|thumbnail')],
    'announcement-topic': [inQuery('announcements', 'aid'), /^\/announcement-(\d+)\.html/],
  },
} satisfies Registration;
