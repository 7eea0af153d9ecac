ALTER TABLE "Site" ADD COLUMN "indexing" TEXT NOT NULL DEFAULT '';

ALTER TABLE "Site" ADD COLUMN "stemming" TEXT NOT NULL DEFAULT '';

CREATE TABLE "SearchPostings" (
    "block" INTEGER NOT NULL,
    "word" TEXT NOT NULL,
    "postings" BLOB NOT NULL,
    PRIMARY KEY ("block", "word")
) WITHOUT ROWID;

CREATE TABLE "SearchChange" (
    "postId" INTEGER NOT NULL PRIMARY KEY,
    "threadId" INTEGER,
    "title" TEXT NOT NULL,
    "words" TEXT NOT NULL
);

CREATE TABLE "SearchWord" (
    "spelling" TEXT NOT NULL PRIMARY KEY,
    "word" TEXT NOT NULL,
    "stem" TEXT NOT NULL
) WITHOUT ROWID;

CREATE INDEX "SearchWord_word_idx" ON "SearchWord"("word");

CREATE INDEX "SearchWord_stem_idx" ON "SearchWord"("stem");

CREATE TABLE "RelatedThread" (
    "threadId" INTEGER NOT NULL,
    "relatedId" INTEGER NOT NULL,
    "position" INTEGER NOT NULL,
    PRIMARY KEY ("threadId", "relatedId")
) WITHOUT ROWID;

CREATE INDEX "RelatedThread_relatedId_idx" ON "RelatedThread"("relatedId");

CREATE TABLE "RelatedQueue" (
    "threadId" INTEGER NOT NULL PRIMARY KEY,
    "isNew" BOOLEAN NOT NULL
);

-- Before a post or its entry first changes, what the postings count of it is put aside.

CREATE VIEW "queue_post" ("id") AS SELECT NULL WHERE 0;

CREATE TRIGGER "queue_post_insert" INSTEAD OF INSERT ON "queue_post" BEGIN
    INSERT INTO "SearchChange"
        SELECT p."id", CASE WHEN NOT p."held" AND p."removalId" IS NULL THEN p."threadId" END, e."title", e."words"
        FROM "Post" p JOIN "SearchEntry" e ON e."postId" = p."id" WHERE p."id" = new."id"
        ON CONFLICT DO NOTHING;
END;

CREATE TRIGGER "SearchEntry_insert_queue_post" AFTER INSERT ON "SearchEntry" BEGIN
    INSERT INTO "SearchChange" VALUES (new."postId", NULL, '', '') ON CONFLICT DO NOTHING;
END;

CREATE TRIGGER "SearchEntry_update_queue_post" BEFORE UPDATE ON "SearchEntry" BEGIN
    INSERT INTO "queue_post" VALUES (old."postId");
END;

CREATE TRIGGER "SearchEntry_delete_queue_post" BEFORE DELETE ON "SearchEntry" BEGIN
    INSERT INTO "queue_post" VALUES (old."postId");
END;

CREATE TRIGGER "Post_update_queue_post" BEFORE UPDATE OF "threadId", "held", "removalId" ON "Post" BEGIN
    INSERT INTO "queue_post" VALUES (old."id");
END;

CREATE TRIGGER "Post_delete_queue_post" BEFORE DELETE ON "Post" BEGIN
    INSERT INTO "queue_post" VALUES (old."id");
END;

CREATE TRIGGER "SearchChange_delete_touch_postings" AFTER DELETE ON "SearchChange" BEGIN
    INSERT INTO "touch_version" VALUES ('postings', 0);
END;

-- Search keeps what it must know of threads in memory, a block at a time.

CREATE TRIGGER "Thread_insert_touch_block" AFTER INSERT ON "Thread" BEGIN
    INSERT INTO "touch_version" VALUES ('block', new."id" / 1024);
    INSERT INTO "RelatedQueue" VALUES (new."id", TRUE) ON CONFLICT DO NOTHING;
END;

CREATE TRIGGER "Thread_update_touch_block" AFTER UPDATE ON "Thread" BEGIN
    INSERT INTO "touch_version" VALUES ('block', new."id" / 1024);
END;

-- A thread's page shows its related threads.

CREATE TRIGGER "Thread_update_touch_related" AFTER UPDATE ON "Thread"
    WHEN (old."title", old."tags", old."categoryId", old."state", old."answerId") IS NOT (new."title", new."tags", new."categoryId", new."state", new."answerId") BEGIN
    INSERT INTO "touch_version" SELECT 'thread', "threadId" FROM "RelatedThread" WHERE "relatedId" = new."id";
    INSERT INTO "RelatedQueue" VALUES (new."id", TRUE) ON CONFLICT DO UPDATE SET "isNew" = TRUE;
END;

CREATE TRIGGER "Thread_delete_touch_block_and_related" AFTER DELETE ON "Thread" BEGIN
    INSERT INTO "touch_version" VALUES ('block', old."id" / 1024);
    INSERT INTO "touch_version" SELECT 'thread', "threadId" FROM "RelatedThread" WHERE "relatedId" = old."id";
END;

CREATE TRIGGER "RelatedThread_insert_touch_thread" AFTER INSERT ON "RelatedThread" BEGIN
    INSERT INTO "touch_version" VALUES ('thread', new."threadId");
END;

CREATE TRIGGER "RelatedThread_delete_touch_thread" AFTER DELETE ON "RelatedThread" BEGIN
    INSERT INTO "touch_version" VALUES ('thread', old."threadId");
END;

INSERT INTO "touch_version" VALUES ('postings', 0);

INSERT INTO "touch_version" SELECT DISTINCT 'block', "id" / 1024 FROM "Thread";

INSERT INTO "SearchChange" SELECT "postId", NULL, '', '' FROM "SearchEntry";

INSERT INTO "RelatedQueue" SELECT "id", TRUE FROM "Thread";
