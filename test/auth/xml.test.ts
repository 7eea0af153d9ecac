import { expect, test } from 'vitest';
import { elementsAt, parseXml, textOf } from '../../src/auth/providers/xml.js';

test('nothing inside a name cuts it short', () => {
  const name = 'ann@example.org<!-- -->.a<?x y?><![CDATA[.b]]><i>.c</i>&#46;d';
  const root = parseXml(
    `\n<?xml version="1.0"?><s:A xmlns:s="s"><s:NameID>${name}</s:NameID></s:A>`,
  );
  expect(elementsAt(root, 'NameID').map(textOf)).toEqual(['ann@example.org.a.b.c.d']);
});

test.each([
  '<!DOCTYPE a [<!ENTITY x "y">]><a>&x;</a>',
  '<a/><a/>',
  '<a ID="1" ID="2"/>',
  '<a><b></a>',
  '',
])('%j is refused', (xml) => {
  expect(() => parseXml(xml)).toThrow('not XML');
});
