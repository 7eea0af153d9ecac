import { writeFileSync } from 'node:fs';
import { compile } from 'sass';

export function buildStyles(): void {
  const { css } = compile('public/styles/stoa.scss', {
    loadPaths: ['node_modules'],
    style: 'compressed',
    quietDeps: true,
    // Bootstrap 5 can only be loaded with @import.
    silenceDeprecations: ['import'],
  });
  writeFileSync('dist/stoa.css', css);
}
