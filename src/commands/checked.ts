import type { z } from 'zod';
import { withSettingName } from '../base/setting-errors.js';
import { parse } from '../models/forms/fields.js';

/** The shell has no form to mark, so the error names where the value came from. */
export function checked(name: string, schema: z.ZodType<string>, value: string): string {
  return withSettingName(name, () => parse(schema, value));
}
