import type { Registration } from '../registration.js';

export default {
  name: 'users',
  description: 'import accounts, with their passwords and roles',
  argument: ['<source>', 'a CSV file, or a mysql://, postgresql:// or file: URL'],
  options: [
    [
      '--users-query <sql>',
      'gives username, password and enabled, and perhaps email and display_name',
    ],
    ['--roles-query <sql>', 'gives a user name and a role in each row'],
    ['--encoding <name>', 'of a CSV file that is not UTF-8 or UTF-16, if it is not recognised'],
    ['--skip-invalid', 'leave bad rows out, instead of importing nothing'],
  ],
  load: async () => (await import('./import.js')).importUsers,
} satisfies Registration;
