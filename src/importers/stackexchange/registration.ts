import type { Registration } from '../registration.js';

export default {
  name: 'stackexchange',
  description: 'import an unpacked Stack Exchange data dump',
  argument: ['<dir>', 'the folder with Posts.xml, Users.xml and Comments.xml'],
  options: [
    [
      '--site <host>',
      'the original site, such as beer.stackexchange.com, for links in the credits',
    ],
    ['--category <name>', 'the category to fill, made if needed', 'General'],
  ],
  load: async () => (await import('./import.js')).importStackExchange,
  links: {
    post: [/^\/questions\/\d+\/[^/]*\/(\d+)/, /^\/(?:questions|q|a)\/(\d+)/],
  },
} satisfies Registration;
