ALTER TABLE "Thread" ADD COLUMN "chosenAnswerId" INTEGER;

UPDATE "Thread" SET "chosenAnswerId" = "answerId" WHERE "answerId" IS NOT NULL;

ALTER TABLE "Thread" ADD COLUMN "pinnedInCategory" BOOLEAN NOT NULL DEFAULT false;

CREATE INDEX "Thread_categoryPins" ON "Thread" ("categoryId", "state", "lastPostAt", "id") WHERE "pinnedInCategory";

-- A thread that was split off belonged to its moderator.

UPDATE "Thread" SET "authorId" = (
    SELECT "authorId" FROM "Post" WHERE "threadId" = "Thread"."id" AND "removalId" IS NULL ORDER BY "createdAt", "id" LIMIT 1)
    WHERE "id" IN (SELECT "threadId" FROM "AuditEntry" WHERE "action" = 'thread.split');

UPDATE "Thread" SET "starterId" = (
    SELECT "authorId" FROM "Post" WHERE "threadId" = "Thread"."id" AND "authorId" = "Thread"."authorId" AND NOT "held" AND "removalId" IS NULL LIMIT 1)
    WHERE COALESCE("starterId", 0) <> COALESCE("authorId", 0);

ALTER TABLE "ThreadNote" ADD COLUMN "memberId" INTEGER;

ALTER TABLE "ThreadNote" ADD COLUMN "actorId" INTEGER;

-- Only a conversation's starter could remove someone. The time was not kept.

INSERT INTO "ThreadNote" ("threadId", "kind", "memberId", "actorId", "createdAt")
    SELECT t."id", 'removed', k."memberId", t."authorId", MAX(p."createdAt")
    FROM "KeptMessage" k JOIN "Post" p ON p."id" = k."postId" JOIN "Thread" t ON t."id" = p."threadId"
    GROUP BY t."id", k."memberId", t."authorId";

ALTER TABLE "Notification" ADD COLUMN "hiddenPostId" INTEGER;

CREATE INDEX "Notification_standIns" ON "Notification" ("hiddenPostId") WHERE "hiddenPostId" IS NOT NULL;

CREATE TABLE "HiddenPeriod" (
    "postId" INTEGER NOT NULL,
    "hiddenAt" TIMESTAMP(3),
    "revealedAt" TIMESTAMP(3) NOT NULL,
    "revealedFromId" INTEGER,
    CONSTRAINT "HiddenPeriod_pkey" PRIMARY KEY ("postId", "revealedAt"),
    CONSTRAINT "HiddenPeriod_postId_fkey" FOREIGN KEY ("postId") REFERENCES "Post" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

ALTER TABLE "ReadMark" ADD COLUMN "readFrom" TIMESTAMP(3) NOT NULL DEFAULT '1970-01-01';

ALTER TABLE "ReadMark" ALTER COLUMN "readFrom" DROP DEFAULT,
    DROP CONSTRAINT "ReadMark_pkey",
    ADD CONSTRAINT "ReadMark_pkey" PRIMARY KEY ("threadId", "memberId", "batch", "readFrom");

ALTER TABLE "Poll" ADD COLUMN "isRemoved" BOOLEAN NOT NULL DEFAULT false;
