import { serve } from '../src/commands/serve.js';
import { loadConfig } from '../src/config.js';
import { buildStyles } from './styles.js';

buildStyles();
await serve(loadConfig());
