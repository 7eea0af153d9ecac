import { z } from 'zod';

/** Stored as one JSON text, so a new setting needs a default and no migration. */
const storedSettings = z.object({
  name: z.string().default('Stoa'),
  description: z.string().default(''),
  language: z.string().default('en'),
  timeZone: z.string().default('UTC'),
});

export type Settings = z.infer<typeof storedSettings>;

export function readSettings(json: string): Settings {
  return storedSettings.parse(JSON.parse(json));
}
