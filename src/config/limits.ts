import { MEGABYTE } from '../base/files.js';

/** The limits on input. Characters are Unicode code points, counted after normalising. */
export const LIMITS = {
  displayName: { min: 2, max: 50 },
  forumName: { min: 1, max: 60 },
  categoryName: { min: 1, max: 50 },
  /** A query binds the viewer's readable categories, some several times over, and has 32,766 parameters. */
  categories: 2000,
  categoryDepth: 6,
  categoryModerators: 20,
  template: { min: 0, max: 4000 },
  /** The rest are one click further. */
  railCategories: 30,
  passkeyName: { min: 1, max: 50 },
  tokenName: { min: 1, max: 50 },
  /** At a provider or in the directory. A longer one is ignored. */
  groupName: { min: 1, max: 300 },
  /** Of one identity. */
  groups: 1000,
  groupRoles: 200,
  roleName: { min: 1, max: 40 },
  description: { min: 0, max: 300 },
  bio: { min: 0, max: 500 },
  website: { min: 0, max: 200 },
  pollQuestion: { min: 1, max: 200 },
  pollOption: { min: 1, max: 100 },
  pollOptions: { min: 2, max: 20 },
  bookmarks: 2000,
  /** Of one member, and as many earlier versions. */
  drafts: 100,
  /** As JSON. Room for the owner's four pages. */
  draftCharacters: 150_000,
  /** How long a page can save its draft, and an earlier version is kept. */
  draftDays: 30,
  /** The threads in one digest, and the newest posts that they are chosen by. */
  digest: { threads: 8, posts: 20_000 },
  /** Of one member's posts, for the figures on their profile. */
  countedPosts: 5000,
  /** On the pages of Unread. Older ones move up as these are read. */
  unreadThreads: 1000,
  /** Links and images that are looked up for one page, of each kind. */
  embeds: 200,
  /** An open page counts no further. */
  newReplies: 100,
  /** Open at once, in one process. */
  streams: { member: 20, process: 5000 },
  reason: { min: 1, max: 500 },
  title: { min: 1, max: 200 },
  post: { min: 1, max: 32_000 },
  password: { min: 8, max: 256 },
  /** What is typed or sent to log in. Some imported hashes go over the password thousands of times. */
  credential: 2000,
  address: { min: 1, max: 254 },
  /** Of a suspension or a token. */
  days: 3650,
  tag: { min: 1, max: 35 },
  tags: 5,
  query: { min: 0, max: 200 },
  /** Later ones are ignored. Each is a bit of an integer. */
  queryWords: 30,
  /** The count goes on past this, but the list does not. */
  searchResults: 500,
  /** Words, domains or address ranges in one of the owner's lists. */
  listEntries: 1000,
  listEntry: { min: 1, max: 100 },
  question: { min: 0, max: 200 },
  welcome: { min: 0, max: 2000 },
  page: { min: 0, max: 32_000 },
  stylesheet: { min: 0, max: 50_000 },
  rewording: { min: 0, max: 2000 },
  profileFields: 20,
  profileFieldName: { min: 1, max: 50 },
  profileValue: { min: 0, max: 200 },
  /** Room for every country. */
  profileChoices: 300,
  invitationUses: 10_000,
  invitationDays: 365,
  /** Addresses in one sending. */
  invitationMails: 50,
  /** Open at once, for each maker. */
  invitations: 500,
  /** On the About page. */
  listedStaff: 100,
  webhooks: 20,
  webhookUrl: { min: 1, max: 2000 },
  /** How long a delivery stays in the log. */
  webhookLogDays: 14,
  links: 10,
  linkLabel: { min: 1, max: 40 },
  linkAddress: { min: 1, max: 500 },
  staffNote: { min: 1, max: 2000 },
  /** About one member. */
  staffNotes: 100,
  /** Open at once, about one post. */
  guestReports: 20,
  /** Queue items in one decision. */
  decisions: 50,
  slowMinutes: 7 * 24 * 60,
  mentions: 20,
  participants: 20,
  attachmentBytes: 10 * MEGABYTE,
  attachments: 10,
  /** A longer one is cut. */
  fileName: 120,
  /** Files in one sending of a form. */
  filesAtOnce: 4,
  /** Personal tokens, for each member. */
  tokens: 50,
  iconBytes: 5 * MEGABYTE,
  imagePixels: 100_000_000,
  /** The longest post at 27 bytes a character (decomposed Hangul, percent-encoded), with room. */
  formBytes: MEGABYTE,
  formFields: 1000,
  /** In a JSON body, each of which is checked. Room for every list of the spam settings at once. */
  jsonValues: 6000,
  /** In characters of base64. Room for a thousand groups. */
  samlResponse: 300_000,
  samlElements: 2200,
  /** In a form that can carry files. */
  multipart: { fields: 80, files: 100 },
  /** For all the files on their way to one process. */
  uploadingBytes: 60 * MEGABYTE,
  /** An oversized upload is read this far, so that the browser is there to get the response. */
  discardedBytes: 50 * MEGABYTE,
  /** Of one that comes in, as it is encoded. Few mail servers carry more. */
  mailBytes: 40 * MEGABYTE,
  /** For how long the same mail makes no second post. */
  receivedDays: 90,
  /** How long a mail is retried, which is as long as mail servers usually do. */
  deliveryDays: 5,
} as const;

/** What a newcomer may put in a post, and what makes them established. Their pace is among the rates. */
export const NEWCOMERS = {
  mentions: 2,
  images: 1,
  publicPosts: 3,
  /** After the first of those, so that an account gains nothing by lying idle. */
  hours: 24,
  /** From established members, to hide a newcomer's post. */
  reportsToHide: 3,
} as const;

export const PAGE_SIZE = 20;

/** How often something may be done, by one member or, for guests, from one address. */
export const RATES = {
  posting: { times: 30, minutes: 10 },
  reporting: { times: 20, minutes: 60 },
  reportingAsGuest: { times: 5, minutes: 60 },
  newcomerThreads: { times: 3, minutes: 24 * 60 },
  newcomerReplies: { times: 10, minutes: 24 * 60 },
  newcomerMessages: { times: 20, minutes: 24 * 60 },
  /** Members other than staff, with whom a newcomer starts a conversation. */
  newcomerRecipients: { times: 2, minutes: 24 * 60 },
  uploading: { times: 20, minutes: 60 },
  attaching: { times: 60, minutes: 60 },
  liking: { times: 200, minutes: 60 },
  voting: { times: 100, minutes: 60 },
  inviting: { times: 20, minutes: 60 },
  mailingInvitations: { times: 200, minutes: 24 * 60 },
  changingPassword: { times: 10, minutes: 60 },
  registering: { times: 10, minutes: 60 },
  registeringInvited: { times: 100, minutes: 60 },
  /** Codes and links, asked for by one member or address, and sent to one recipient. */
  askingForMessages: { times: 10, minutes: 60 },
  messagesSoon: { times: 3, minutes: 15 },
  messagesToday: { times: 10, minutes: 24 * 60 },
  /** So that no sender can have the forum flood a member. */
  explainingRefusals: { times: 20, minutes: 24 * 60 },
} as const;
