import { serve } from '../src/commands/serve.js';
import { loadConfig } from '../src/config/config.js';
import { buildStyles } from './styles.js';

buildStyles();
await serve(loadConfig());
