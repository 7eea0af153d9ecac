// A Prisma generator. It writes down each model's columns and relations, which the client keeps to itself.

import { mkdir, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import generators, { type DMMF } from '@prisma/generator-helper';

const byName = <T extends { name: string }>(items: readonly T[], describe: (item: T) => unknown) =>
  Object.fromEntries(items.map((item) => [item.name, describe(item)]));

function describeRelation(field: DMMF.Field, models: readonly DMMF.Model[]) {
  const back = models
    .find(({ name }) => name === field.type)
    ?.fields.find((other) => other !== field && other.relationName === field.relationName);
  const holdsKey = Boolean(field.relationFromFields?.length);
  return {
    model: field.type,
    from: holdsKey ? field.relationFromFields : back?.relationToFields,
    to: holdsKey ? field.relationToFields : back?.relationFromFields,
    holdsKey,
    onDelete: field.relationOnDelete,
  };
}

generators.generatorHandler({
  async onGenerate({ dmmf: { datamodel }, generator }) {
    const models = byName(datamodel.models, ({ fields }) => ({
      columns: byName(
        fields.filter(({ kind }) => kind === 'scalar'),
        ({ type }) => type,
      ),
      relations: byName(
        fields.filter(({ kind }) => kind === 'object'),
        (field) => describeRelation(field, datamodel.models),
      ),
    }));
    const file = generator.output?.value ?? '';
    await mkdir(dirname(file), { recursive: true });
    await writeFile(file, `export const MODELS = ${JSON.stringify(models)} as const;\n`);
  },
});
