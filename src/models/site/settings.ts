import { z } from 'zod';
import { LDAP_KEY } from '../../config/ldap.js';

export const REGISTRATION_MODES = ['open', 'approved', 'closed'] as const;

/** Stored as one JSON text, so a new setting needs a default and no migration. */
const storedSettings = z.object({
  name: z.string().default('Stoa'),
  description: z.string().default(''),
  logoVersion: z.string().default(''),
  darkLogoVersion: z.string().default(''),
  faviconVersion: z.string().default(''),
  /** Whether the logo stands in the header without the name. */
  logoOnly: z.boolean().default(false),
  /** Turned off, the owner's stylesheet is kept but not used. */
  useStylesheet: z.boolean().default(true),
  links: z.array(z.object({ label: z.string(), url: z.string() })).default([]),
  accent: z.string().default('#0f6b5c'),
  language: z.string().default('en-GB'),
  /** What the posts are written in, for search. Empty follows `language`. */
  searchLanguage: z.string().default(''),
  timeZone: z.string().default('UTC'),
  registration: z.enum(REGISTRATION_MODES).default('open'),
  registrationCaptcha: z.boolean().default(false),
  /** Turns off the forum's own passwords, codes, passkeys and registration form. */
  providersOnly: z.boolean().default(false),
  /** The keys of those whose people join at once, whatever `registration` says. */
  trustedProviders: z.array(z.string()).default([LDAP_KEY]),
  /** Holders of these roles, and of roles that inherit from them, must have a second factor. */
  secondFactorRoleIds: z.array(z.number()).default([]),
  /** What those who register start with. It never reaches earlier or imported members. */
  newMemberDigest: z.string().default('none'),
  membersOnly: z.boolean().default(false),
  /** How many posts a member needs approved before theirs appear at once. */
  heldPosts: z.number().default(0),
  /** The endings of the files, other than images, that may be attached. */
  fileTypes: z.array(z.string()).default(['pdf', 'txt', 'zip']),
  /** Whether posts show images from other sites, which then learn who reads them. */
  remoteImages: z.boolean().default(false),
  /** Whether guests may download files other than images. */
  guestDownloads: z.boolean().default(true),
  /** Whether guests see attached images. */
  guestPictures: z.boolean().default(true),
  /** Whether a member's download of their data has the staff's notes about them. */
  exportStaffNotes: z.boolean().default(true),
  /** For all of one member's attachments. */
  quotaMegabytes: z.number().default(100),

  limitNewcomers: z.boolean().default(true),
  spamFilter: z.boolean().default(true),
  /** Whether reports from established members hide a newcomer's post. */
  hideReported: z.boolean().default(true),
  guestReports: z.boolean().default(true),
  heldWords: z.array(z.string()).default([]),
  refusedWords: z.array(z.string()).default([]),
  blockedMailDomains: z.array(z.string()).default([]),
  blockedAddresses: z.array(z.string()).default([]),
  /** Asked at registration. Any one of the answers will do. */
  question: z.string().default(''),
  answers: z.array(z.string()).default([]),
  /** Whether the admin home has been told to stop showing its checklist. */
  hideChecklist: z.boolean().default(false),
  /** The address of the forum whose backup this was; see models/site/copies.ts. */
  restoredFrom: z.string().default(''),
  /** How long the audit log keeps network addresses. 0 is for ever. */
  auditAddressDays: z.number().default(180),
});

export type Settings = z.infer<typeof storedSettings>;

export function readSettings(json: string): Settings {
  return storedSettings.parse(JSON.parse(json));
}

/** A code such as `en`. */
export function searchLanguageOf({ searchLanguage, language }: Settings): string {
  return searchLanguage || new Intl.Locale(language).language;
}
