import { readFileSync, writeFileSync } from 'node:fs';
import { compile, SassString, type Value } from 'sass';

/** One of Bootstrap's icons as an address. A sprite would need a wider CSP in Firefox. */
function icon([name]: Value[]): Value {
  const file = `node_modules/bootstrap-icons/icons/${name?.assertString().text ?? ''}.svg`;
  const svg = readFileSync(file, 'utf8')
    .replace(/ (width|height|fill|class)="[^"]*"|\n */g, '')
    .replaceAll('"', "'");
  return new SassString(`url("data:image/svg+xml,${svg}")`, { quotes: false });
}

export function buildStyles(): void {
  const { css } = compile('public/styles/stoa.scss', {
    loadPaths: ['node_modules'],
    functions: { 'icon($name)': icon },
    style: 'compressed',
    quietDeps: true,
    // Bootstrap 5 can only be loaded with @import.
    silenceDeprecations: ['import'],
  });
  writeFileSync('dist/stoa.css', css);
}
