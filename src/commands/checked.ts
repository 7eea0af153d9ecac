import type { z } from 'zod';
import { using } from '../base/setting-errors.js';
import { parse } from '../models/core/fields.js';

/** The shell has no form to mark, so the error names where the value came from. */
export function checked(name: string, schema: z.ZodType<string>, value: string): string {
  return using(name, () => parse(schema, value));
}
