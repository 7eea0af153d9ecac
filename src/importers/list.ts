import discourse from './discourse/registration.js';
import mbox from './mbox/registration.js';
import mybb from './mybb/registration.js';
import phpbb from './phpbb/registration.js';
import smf from './smf/registration.js';
import stackexchange from './stackexchange/registration.js';
import users from './users/registration.js';
import type { Registration } from './registration.js';

export const IMPORTERS: Registration[] = [users, phpbb, mybb, smf, discourse, mbox, stackexchange];
