import type { Viewer } from '../access/viewer.js';

/** An open page of a member's, which is told of news as it happens; see notifications/live.ts. */
export interface Listener {
  viewer: Viewer;
  threadId?: number;
  /** The last event, and the last notification, that it has been told all about. */
  eventId: number;
  notificationId: number;
  /** What it was last told: its inbox's count, and the posts that its page does not show. */
  unread: number;
  newPostIds: number[];
  stream: EventStream;
}

export interface EventStream {
  send(event: string, data: object): void;
  close(): void;
}
