// Finds every text that a member can be shown, in the templates and in the code.

import { readdirSync, readFileSync } from 'node:fs';
import ts from 'typescript';
import { STATES } from '../src/access/standing.js';
import { STANDARD_NAMES } from '../src/config/providers.js';

/** What only an operator or a programmer reads. */
const NOT_FOR_MEMBERS = [
  'auth/findings',
  'auth/ldap/connection',
  'auth/ldap/probe',
  'auth/providers/saml-',
  'cli',
  'commands',
  'config/config',
  'config/variables',
  'content/default-icon',
  'content/user-agents',
  'db',
  'forum',
  'i18n/locales',
  'importers',
  'mail/incoming/findings',
  'mail/incoming/imap',
  'mail/transport',
  'models/backups',
  'models/health',
  'models/setup/defaults',
  'server',
  'static-site',
  'web/api/openapi',
  'webhooks/calling',
];
const TECHNICAL_CALLS =
  /^(Error|Undelivered|failing|nameSettingInError|act|warn|error|set|get|RegExp|setHeader|vary)$/;

function filesIn(folder: string, ending: string): string[] {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith(ending))
    .map((name) => name.replaceAll('\\', '/'));
}

function calleeOf(node: ts.Node): string {
  return ts.isCallOrNewExpression(node) ? (node.expression.getText().split('.').at(-1) ?? '') : '';
}

function isTechnical(node: ts.Node): boolean {
  if (ts.isPropertyAssignment(node))
    return /^(summary|description|Vary)$/.test(node.name.getText());
  return ts.isStringLiteral(node)
    ? node.text.includes(' realm=')
    : TECHNICAL_CALLS.test(calleeOf(node));
}

/** Messages pass through constants and tables, so any literal that reads like words counts. */
function textsIn(node: ts.Node): string[] {
  if (isTechnical(node)) return [];
  // What a schema's `.describe()` is called on has messages of its own.
  if (ts.isCallExpression(node) && calleeOf(node) === 'describe') return textsIn(node.expression);
  if (ts.isStringLiteralLike(node)) {
    const readsLikeWords = /^(@?\{\w+[},]|[A-Z][a-z]*[,:]?) \S/.test(node.text);
    return readsLikeWords || /^(say|t)$/.test(calleeOf(node.parent)) ? [node.text] : [];
  }
  const texts: string[] = [];
  node.forEachChild((child) => void texts.push(...textsIn(child)));
  return texts;
}

export function templates(): [name: string, source: string][] {
  return filesIn('views', '.njk').map((name) => [name, readFileSync(`views/${name}`, 'utf8')]);
}

export function englishTexts(): string[] {
  const inTemplates = templates().flatMap(([, source]) =>
    [...source.matchAll(/\bt\('([^']+)'/g)].map(([, text = '']) => text),
  );
  const inCode = filesIn('src', '.ts')
    .filter((name) => !NOT_FOR_MEMBERS.some((start) => name.startsWith(start)))
    .flatMap((name) =>
      textsIn(
        ts.createSourceFile(
          name,
          readFileSync(`src/${name}`, 'utf8'),
          ts.ScriptTarget.Latest,
          true,
        ),
      ),
    );
  return [...new Set([...inTemplates, ...inCode, ...STATES, ...Object.values(STANDARD_NAMES)])]
    .filter((text) => !/^\{\w+\}$/.test(text))
    .sort();
}
