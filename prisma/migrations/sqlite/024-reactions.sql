CREATE TABLE "Reaction" (
    "postId" INTEGER NOT NULL,
    "memberId" INTEGER NOT NULL,
    "emoji" TEXT NOT NULL,
    "createdAt" DATETIME,

    PRIMARY KEY ("memberId", "postId", "emoji"),
    CONSTRAINT "Reaction_postId_fkey" FOREIGN KEY ("postId") REFERENCES "Post" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "Reaction_memberId_fkey" FOREIGN KEY ("memberId") REFERENCES "Member" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

INSERT INTO "Reaction" SELECT "postId", "memberId", '❤️', "createdAt" FROM "Like";

DROP TABLE "Like";

CREATE INDEX "Reaction_postId_emoji_idx" ON "Reaction"("postId", "emoji");

CREATE TRIGGER "Reaction_insert_thread_a26de66d" AFTER INSERT ON "Reaction"
  WHEN (new."emoji" <> '❤️') BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = new."postId"), random() >> 32 WHERE (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = new."postId") IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "Reaction_update_thread_3897b0ff" AFTER UPDATE ON "Reaction"
  WHEN (old."emoji" <> '❤️' OR new."emoji" <> '❤️') BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = new."postId"), random() >> 32 WHERE (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = new."postId") IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "Reaction_delete_thread_c9054179" AFTER DELETE ON "Reaction"
  WHEN (old."emoji" <> '❤️') BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = old."postId"), random() >> 32 WHERE (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = old."postId") IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "Reaction_update_thread_left_5ce1ad47" AFTER UPDATE OF "postId" ON "Reaction"
  WHEN ((old."postId") IS DISTINCT FROM (new."postId")) BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = old."postId"), random() >> 32 WHERE (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = old."postId") IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;
