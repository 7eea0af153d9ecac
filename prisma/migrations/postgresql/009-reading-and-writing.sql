DROP INDEX "Notification_postId_memberId_key";

ALTER TABLE "AttachmentContent" ADD COLUMN "fitted" BYTEA;

ALTER TABLE "Like" ADD COLUMN "createdAt" TIMESTAMP(3);

ALTER TABLE "Member" ADD COLUMN "bio" TEXT NOT NULL DEFAULT '',
ADD COLUMN "notifyOfAnswers" BOOLEAN NOT NULL DEFAULT true,
ADD COLUMN "notifyOfLikes" BOOLEAN NOT NULL DEFAULT true,
ADD COLUMN "theme" TEXT NOT NULL DEFAULT 'system',
ADD COLUMN "website" TEXT NOT NULL DEFAULT '';

ALTER TABLE "Notification" ADD COLUMN "actorId" INTEGER;

ALTER TABLE "Post" ADD COLUMN "isKept" BOOLEAN NOT NULL DEFAULT false;

ALTER TABLE "Thread" ADD COLUMN "likeCount" INTEGER NOT NULL DEFAULT 0;

CREATE TABLE "ThreadNote" (
    "id" SERIAL NOT NULL,
    "threadId" INTEGER NOT NULL,
    "kind" TEXT NOT NULL,
    "otherThreadId" INTEGER,
    "categoryId" INTEGER,
    "createdAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "ThreadNote_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "Poll" (
    "postId" INTEGER NOT NULL,
    "question" TEXT NOT NULL,
    "maxChoices" INTEGER NOT NULL,
    "closesAt" TIMESTAMP(3),

    CONSTRAINT "Poll_pkey" PRIMARY KEY ("postId")
);

CREATE TABLE "PollOption" (
    "id" SERIAL NOT NULL,
    "postId" INTEGER NOT NULL,
    "text" TEXT NOT NULL,

    CONSTRAINT "PollOption_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "Vote" (
    "optionId" INTEGER NOT NULL,
    "memberId" INTEGER NOT NULL,

    CONSTRAINT "Vote_pkey" PRIMARY KEY ("optionId","memberId")
);

CREATE TABLE "Bookmark" (
    "id" SERIAL NOT NULL,
    "memberId" INTEGER NOT NULL,
    "postId" INTEGER NOT NULL,

    CONSTRAINT "Bookmark_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "KeptMessage" (
    "postId" INTEGER NOT NULL,
    "memberId" INTEGER NOT NULL,

    CONSTRAINT "KeptMessage_pkey" PRIMARY KEY ("postId","memberId")
);

CREATE INDEX "ThreadNote_threadId_idx" ON "ThreadNote"("threadId");

CREATE INDEX "PollOption_postId_idx" ON "PollOption"("postId");

CREATE INDEX "Vote_memberId_idx" ON "Vote"("memberId");

CREATE INDEX "Bookmark_postId_idx" ON "Bookmark"("postId");

CREATE UNIQUE INDEX "Bookmark_memberId_postId_key" ON "Bookmark"("memberId", "postId");

CREATE INDEX "KeptMessage_memberId_idx" ON "KeptMessage"("memberId");

CREATE UNIQUE INDEX "Notification_postId_memberId_kind_key" ON "Notification"("postId", "memberId", "kind");

ALTER TABLE "ThreadNote" ADD CONSTRAINT "ThreadNote_threadId_fkey" FOREIGN KEY ("threadId") REFERENCES "Thread"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Poll" ADD CONSTRAINT "Poll_postId_fkey" FOREIGN KEY ("postId") REFERENCES "Post"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "PollOption" ADD CONSTRAINT "PollOption_postId_fkey" FOREIGN KEY ("postId") REFERENCES "Poll"("postId") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Vote" ADD CONSTRAINT "Vote_optionId_fkey" FOREIGN KEY ("optionId") REFERENCES "PollOption"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Bookmark" ADD CONSTRAINT "Bookmark_memberId_fkey" FOREIGN KEY ("memberId") REFERENCES "Member"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Bookmark" ADD CONSTRAINT "Bookmark_postId_fkey" FOREIGN KEY ("postId") REFERENCES "Post"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "KeptMessage" ADD CONSTRAINT "KeptMessage_postId_fkey" FOREIGN KEY ("postId") REFERENCES "Post"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "KeptMessage" ADD CONSTRAINT "KeptMessage_memberId_fkey" FOREIGN KEY ("memberId") REFERENCES "Member"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- For the Top and Unanswered lists, and for the replies to a post.

UPDATE "Thread" SET "likeCount" = liked."total"
    FROM (SELECT "threadId", SUM("likeCount") AS "total" FROM "Post"
        WHERE "id" IN (SELECT "postId" FROM "Like") AND NOT "held" AND "removalId" IS NULL GROUP BY "threadId") liked
    WHERE "Thread"."id" = liked."threadId";

CREATE INDEX "Thread_top" ON "Thread" (("likeCount" + "postCount"), "id") WHERE "state" = 'visible';

CREATE INDEX "Thread_unanswered" ON "Thread" ("lastPostAt", "id") WHERE "postCount" = 1;

CREATE INDEX "Post_replies" ON "Post" ("replyToId") WHERE "replyToId" IS NOT NULL;

-- Versions: a thread's notes and polls, who is staff, and who is left out of a list of likes.

CREATE TRIGGER "touch_thread_of_note" AFTER INSERT OR DELETE ON "ThreadNote" FOR EACH ROW EXECUTE FUNCTION touch_thread_of_post();

CREATE TRIGGER "touch_thread_of_poll" AFTER INSERT OR UPDATE OR DELETE ON "Poll" FOR EACH ROW EXECUTE FUNCTION touch_thread_of_file();

CREATE TRIGGER "touch_thread_of_poll" AFTER INSERT OR UPDATE OR DELETE ON "PollOption" FOR EACH ROW EXECUTE FUNCTION touch_thread_of_file();

CREATE OR REPLACE FUNCTION touch_thread_of_vote() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
    PERFORM touch_version('thread', (SELECT p."threadId" FROM "PollOption" o JOIN "Post" p ON p."id" = o."postId"
        WHERE o."id" = COALESCE(new."optionId", old."optionId")));
    RETURN NULL;
END $$;

CREATE TRIGGER "touch_thread_of_vote" AFTER INSERT OR DELETE ON "Vote" FOR EACH ROW EXECUTE FUNCTION touch_thread_of_vote();

DROP TRIGGER "touch_site" ON "MemberRole";

CREATE TRIGGER "touch_staff_at_insert" AFTER INSERT ON "MemberRole" FOR EACH ROW
    WHEN (new."roleId" <> 1) EXECUTE FUNCTION touch_site();

CREATE TRIGGER "touch_staff_at_delete" AFTER DELETE ON "MemberRole" FOR EACH ROW
    WHEN (old."roleId" <> 1) EXECUTE FUNCTION touch_site();

CREATE TRIGGER "touch_likers" AFTER UPDATE ON "Member" FOR EACH ROW
    WHEN (old."lockedUntil" IS DISTINCT FROM new."lockedUntil") EXECUTE FUNCTION touch_authors();
