import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import tseslint from 'typescript-eslint';

const NORMALIZE = {
  selector: 'CallExpression[callee.property.name="normalize"]',
  message: 'It can take quadratic time. Use normalized() from content/text.ts.',
};

/** A quoted name, or one after an alias. */
const UNCHECKED_NAME = {
  selector: String.raw`TaggedTemplateExpression:not([tag.object.name="String"]) > TemplateLiteral > TemplateElement[value.raw=/"|[a-z]\.[a-z]/]`,
  message:
    'Name tables and columns through table() from db/select.ts, so that the compiler checks them.',
};

export default defineConfig(
  globalIgnores(['dist', 'src/db/generated']),
  js.configs.recommended,
  tseslint.configs.strict,
  { rules: { 'no-useless-rename': 'error' } },
  {
    files: ['src/**', 'scripts/**/*.ts', 'public/scripts/**/*.ts'],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
    },
  },
  {
    files: ['src/**'],
    ignores: ['src/config/config.ts'],
    rules: {
      'no-restricted-syntax': ['error', NORMALIZE, UNCHECKED_NAME],
      'no-restricted-properties': [
        'error',
        { object: 'process', property: 'env', message: 'Only config.ts reads the environment.' },
      ],
    },
  },
  { files: ['src/db/**'], rules: { 'no-restricted-syntax': ['error', NORMALIZE] } },
);
