import { z } from 'zod';

// The attributes that are read from each file of a dump.

/** Dumps give UTC without saying so. */
const date = z.iso
  .datetime({ local: true, offset: true })
  .transform((text) => new Date(/(Z|[+-]\d\d:\d\d)$/.test(text) ? text : `${text}Z`));
const id = z
  .string()
  .trim()
  .regex(/^-?\d+$/);
const optional = z.string().optional();
const score = z.coerce.number().int().min(0).max(1_000_000).catch(0);

export const userRow = z.object({
  Id: id,
  CreationDate: date,
  DisplayName: z.string().default(''),
  AboutMe: z.string().default(''),
  WebsiteUrl: optional,
});

export const postRow = z.object({
  Id: id,
  PostTypeId: id,
  CreationDate: date,
  LastEditDate: date.optional(),
  DeletionDate: optional,
  ParentId: id.optional(),
  OwnerUserId: optional,
  OwnerDisplayName: optional,
  AcceptedAnswerId: optional,
  /** Older dumps write `<a><b>`, and newer ones `|a|b|`. */
  Tags: z
    .string()
    .default('')
    .transform((text) => text.split(/[<>|]/)),
  Score: score,
  Title: z.string().default(''),
  Body: z.string().default(''),
  ContentLicense: optional,
});

export const commentRow = z.object({
  Id: id,
  PostId: id,
  CreationDate: date,
  UserId: optional,
  UserDisplayName: optional,
  Score: score,
  Text: z.string().default(''),
  ContentLicense: optional,
});

export const voteRow = z.object({ PostId: optional, VoteTypeId: id });

export const UP_VOTE = '2';
export const QUESTION = '1';
export const ANSWER = '2';
