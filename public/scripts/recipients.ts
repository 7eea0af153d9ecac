// Completes the names in a To field.

import { complete, memberSuggestions } from './lib/completion.js';
import { find } from './lib/page.js';

const field = find('[name=recipients]', document, HTMLInputElement);

complete(field, [
  {
    typed: /(?:(?<=^|[,;，、]\s*)|(?=@))@?([^\s@,;，、][^@,;，、]{0,49})$/,
    suggest: memberSuggestions(', '),
  },
]);
