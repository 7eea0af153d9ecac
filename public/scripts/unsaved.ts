// For a guest with a session, as after a logout.

import { sendLeftovers } from './lib/unsaved.js';

sendLeftovers();
