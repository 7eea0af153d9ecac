ALTER TABLE "Member" ADD COLUMN "bio" TEXT NOT NULL DEFAULT '';

ALTER TABLE "Member" ADD COLUMN "website" TEXT NOT NULL DEFAULT '';

ALTER TABLE "Member" ADD COLUMN "notifyOfLikes" BOOLEAN NOT NULL DEFAULT true;

ALTER TABLE "Member" ADD COLUMN "notifyOfAnswers" BOOLEAN NOT NULL DEFAULT true;

ALTER TABLE "Member" ADD COLUMN "theme" TEXT NOT NULL DEFAULT 'system';

ALTER TABLE "Post" ADD COLUMN "isKept" BOOLEAN NOT NULL DEFAULT false;

ALTER TABLE "Thread" ADD COLUMN "likeCount" INTEGER NOT NULL DEFAULT 0;

DROP INDEX "Notification_postId_memberId_key";

ALTER TABLE "AttachmentContent" ADD COLUMN "fitted" BLOB;

ALTER TABLE "Like" ADD COLUMN "createdAt" DATETIME;

ALTER TABLE "Notification" ADD COLUMN "actorId" INTEGER;

CREATE TABLE "ThreadNote" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "threadId" INTEGER NOT NULL,
    "kind" TEXT NOT NULL,
    "otherThreadId" INTEGER,
    "categoryId" INTEGER,
    "createdAt" DATETIME NOT NULL,
    CONSTRAINT "ThreadNote_threadId_fkey" FOREIGN KEY ("threadId") REFERENCES "Thread" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

CREATE TABLE "Poll" (
    "postId" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "question" TEXT NOT NULL,
    "maxChoices" INTEGER NOT NULL,
    "closesAt" DATETIME,
    CONSTRAINT "Poll_postId_fkey" FOREIGN KEY ("postId") REFERENCES "Post" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

CREATE TABLE "PollOption" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "postId" INTEGER NOT NULL,
    "text" TEXT NOT NULL,
    CONSTRAINT "PollOption_postId_fkey" FOREIGN KEY ("postId") REFERENCES "Poll" ("postId") ON DELETE CASCADE ON UPDATE CASCADE
);

CREATE TABLE "Vote" (
    "optionId" INTEGER NOT NULL,
    "memberId" INTEGER NOT NULL,

    PRIMARY KEY ("optionId", "memberId"),
    CONSTRAINT "Vote_optionId_fkey" FOREIGN KEY ("optionId") REFERENCES "PollOption" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

CREATE TABLE "Bookmark" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "memberId" INTEGER NOT NULL,
    "postId" INTEGER NOT NULL,
    CONSTRAINT "Bookmark_memberId_fkey" FOREIGN KEY ("memberId") REFERENCES "Member" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "Bookmark_postId_fkey" FOREIGN KEY ("postId") REFERENCES "Post" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

CREATE TABLE "KeptMessage" (
    "postId" INTEGER NOT NULL,
    "memberId" INTEGER NOT NULL,

    PRIMARY KEY ("postId", "memberId"),
    CONSTRAINT "KeptMessage_postId_fkey" FOREIGN KEY ("postId") REFERENCES "Post" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "KeptMessage_memberId_fkey" FOREIGN KEY ("memberId") REFERENCES "Member" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

CREATE INDEX "ThreadNote_threadId_idx" ON "ThreadNote"("threadId");

CREATE INDEX "PollOption_postId_idx" ON "PollOption"("postId");

CREATE INDEX "Vote_memberId_idx" ON "Vote"("memberId");

CREATE INDEX "Bookmark_postId_idx" ON "Bookmark"("postId");

CREATE UNIQUE INDEX "Bookmark_memberId_postId_key" ON "Bookmark"("memberId", "postId");

CREATE INDEX "KeptMessage_memberId_idx" ON "KeptMessage"("memberId");

CREATE UNIQUE INDEX "Notification_postId_memberId_kind_key" ON "Notification"("postId", "memberId", "kind");

-- For the Top and Unanswered lists, and for the replies to a post.

UPDATE "Thread" SET "likeCount" = liked."total"
    FROM (SELECT "threadId", SUM("likeCount") AS "total" FROM "Post"
        WHERE "id" IN (SELECT "postId" FROM "Like") AND NOT "held" AND "removalId" IS NULL GROUP BY "threadId") liked
    WHERE "Thread"."id" = liked."threadId";

-- Without "state" first, the planner prefers the indexes that have it.
CREATE INDEX "Thread_top" ON "Thread" ("state", ("likeCount" + "postCount"), "id") WHERE "state" = 'visible';

CREATE INDEX "Thread_unanswered" ON "Thread" ("state", "lastPostAt", "id") WHERE "postCount" = 1;

CREATE INDEX "Post_replies" ON "Post" ("replyToId") WHERE "replyToId" IS NOT NULL;

-- Versions: a thread's notes and polls, who is staff, and who is left out of a list of likes.

CREATE TRIGGER "ThreadNote_insert_touch_thread_of_note" AFTER INSERT ON "ThreadNote" BEGIN
    INSERT INTO "touch_version" VALUES ('thread', new."threadId");
END;

CREATE TRIGGER "ThreadNote_delete_touch_thread_of_note" AFTER DELETE ON "ThreadNote" BEGIN
    INSERT INTO "touch_version" VALUES ('thread', old."threadId");
END;

CREATE TRIGGER "Poll_insert_touch_thread_of_poll" AFTER INSERT ON "Poll" BEGIN
    INSERT INTO "touch_version" VALUES ('thread', (SELECT "threadId" FROM "Post" WHERE "id" = new."postId"));
END;

CREATE TRIGGER "Poll_update_touch_thread_of_poll" AFTER UPDATE ON "Poll" BEGIN
    INSERT INTO "touch_version" VALUES ('thread', (SELECT "threadId" FROM "Post" WHERE "id" = old."postId"));
    INSERT INTO "touch_version" VALUES ('thread', (SELECT "threadId" FROM "Post" WHERE "id" = new."postId"));
END;

CREATE TRIGGER "Poll_delete_touch_thread_of_poll" AFTER DELETE ON "Poll" BEGIN
    INSERT INTO "touch_version" VALUES ('thread', (SELECT "threadId" FROM "Post" WHERE "id" = old."postId"));
END;

CREATE TRIGGER "PollOption_insert_touch_thread_of_poll" AFTER INSERT ON "PollOption" BEGIN
    INSERT INTO "touch_version" VALUES ('thread', (SELECT "threadId" FROM "Post" WHERE "id" = new."postId"));
END;

CREATE TRIGGER "PollOption_update_touch_thread_of_poll" AFTER UPDATE ON "PollOption" BEGIN
    INSERT INTO "touch_version" VALUES ('thread', (SELECT "threadId" FROM "Post" WHERE "id" = old."postId"));
    INSERT INTO "touch_version" VALUES ('thread', (SELECT "threadId" FROM "Post" WHERE "id" = new."postId"));
END;

CREATE TRIGGER "PollOption_delete_touch_thread_of_poll" AFTER DELETE ON "PollOption" BEGIN
    INSERT INTO "touch_version" VALUES ('thread', (SELECT "threadId" FROM "Post" WHERE "id" = old."postId"));
END;

CREATE TRIGGER "Vote_insert_touch_thread_of_vote" AFTER INSERT ON "Vote" BEGIN
    INSERT INTO "touch_version" VALUES ('thread', (SELECT p."threadId" FROM "PollOption" o JOIN "Post" p ON p."id" = o."postId" WHERE o."id" = new."optionId"));
END;

CREATE TRIGGER "Vote_delete_touch_thread_of_vote" AFTER DELETE ON "Vote" BEGIN
    INSERT INTO "touch_version" VALUES ('thread', (SELECT p."threadId" FROM "PollOption" o JOIN "Post" p ON p."id" = o."postId" WHERE o."id" = old."optionId"));
END;

CREATE TRIGGER "MemberRole_insert_touch_staff" AFTER INSERT ON "MemberRole"
    WHEN new."roleId" <> 1 BEGIN
    INSERT INTO "touch_version" VALUES ('site', 0);
END;

CREATE TRIGGER "MemberRole_delete_touch_staff" AFTER DELETE ON "MemberRole"
    WHEN old."roleId" <> 1 BEGIN
    INSERT INTO "touch_version" VALUES ('site', 0);
END;

DROP TRIGGER "MemberRole_insert_touch_site";

CREATE TRIGGER "Member_update_touch_likers" AFTER UPDATE ON "Member"
    WHEN old."lockedUntil" IS NOT new."lockedUntil" BEGIN
    INSERT INTO "touch_version" VALUES ('authors', 0);
END;
