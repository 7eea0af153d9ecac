// For a thread's page that has no editor, as after a post that is held.

import { forgetSentDraft } from './lib/drafts.js';

forgetSentDraft(false);
