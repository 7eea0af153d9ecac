import { serve } from '../src/commands/serve.js';
import { loadConfig } from '../src/config/config.js';
import { buildBrowserScripts } from './browser-scripts.js';
import { buildStyles } from './styles.js';

buildStyles();
buildBrowserScripts();
await serve(loadConfig());
