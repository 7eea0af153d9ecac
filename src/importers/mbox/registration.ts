import type { Registration } from '../registration.js';

export default {
  name: 'mbox',
  description: 'import the archive of a mailing list',
  argument: ['<path>', 'an mbox file, or a folder of them'],
  options: [
    ['--category <name>', 'the category to fill; one that exists keeps its access'],
    ['--public', 'anyone could read the list; without this, a new category is for staff'],
    ['--encoding <name>', 'of mail that declares none and is not UTF-8 or Windows-1252'],
  ],
  load: async () => (await import('./import.js')).importMbox,
  links: {
    // Not any program's: it stands for a mail's picture until that is stored.
    file: [/^\/mail-attachment\/([\w-]+)/],
    post: [/\/list\/[^/]+\/(?:message|thread)\/([A-Z2-7]{32})/],
  },
} satisfies Registration;
