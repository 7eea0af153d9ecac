import { serve } from '../src/commands/serve.js';
import { buildStyles } from './styles.js';

buildStyles();
await serve();
