ALTER TABLE "Site" ADD COLUMN "indexing" TEXT NOT NULL DEFAULT '', ADD COLUMN "stemming" TEXT NOT NULL DEFAULT '';

-- Words are only ever compared for equality, which a locale's collation would slow.
CREATE TABLE "SearchPostings" (
    "block" INTEGER NOT NULL,
    "word" TEXT COLLATE "C" NOT NULL,
    "postings" BYTEA NOT NULL,
    CONSTRAINT "SearchPostings_pkey" PRIMARY KEY ("block", "word")
);

CREATE TABLE "SearchChange" (
    "postId" INTEGER NOT NULL,
    "threadId" INTEGER,
    "title" TEXT NOT NULL,
    "words" TEXT NOT NULL,
    CONSTRAINT "SearchChange_pkey" PRIMARY KEY ("postId")
);

CREATE TABLE "SearchWord" (
    "spelling" TEXT COLLATE "C" NOT NULL,
    "word" TEXT COLLATE "C" NOT NULL,
    "stem" TEXT COLLATE "C" NOT NULL,
    CONSTRAINT "SearchWord_pkey" PRIMARY KEY ("spelling")
);

CREATE INDEX "SearchWord_word_idx" ON "SearchWord"("word");

CREATE INDEX "SearchWord_stem_idx" ON "SearchWord"("stem");

CREATE TABLE "RelatedThread" (
    "threadId" INTEGER NOT NULL,
    "relatedId" INTEGER NOT NULL,
    "position" INTEGER NOT NULL,
    CONSTRAINT "RelatedThread_pkey" PRIMARY KEY ("threadId", "relatedId")
);

CREATE INDEX "RelatedThread_relatedId_idx" ON "RelatedThread"("relatedId");

CREATE TABLE "RelatedQueue" (
    "threadId" INTEGER NOT NULL,
    "isNew" BOOLEAN NOT NULL,
    CONSTRAINT "RelatedQueue_pkey" PRIMARY KEY ("threadId")
);

-- Before a post or its entry first changes, what the postings count of it is put aside.

CREATE OR REPLACE FUNCTION queue_post(of_id INTEGER) RETURNS void LANGUAGE plpgsql AS $$ BEGIN
    INSERT INTO "SearchChange"
        SELECT p."id", CASE WHEN NOT p."held" AND p."removalId" IS NULL THEN p."threadId" END, e."title", e."words"
        FROM "Post" p JOIN "SearchEntry" e ON e."postId" = p."id" WHERE p."id" = of_id
        ON CONFLICT DO NOTHING;
END $$;

CREATE OR REPLACE FUNCTION queue_new_entry() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
    INSERT INTO "SearchChange" VALUES (new."postId", NULL, '', '') ON CONFLICT DO NOTHING;
    RETURN NULL;
END $$;

CREATE TRIGGER "queue_new_entry" AFTER INSERT ON "SearchEntry" FOR EACH ROW EXECUTE FUNCTION queue_new_entry();

CREATE OR REPLACE FUNCTION queue_changing_entry() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
    PERFORM queue_post(old."postId");
    RETURN COALESCE(new, old);
END $$;

CREATE TRIGGER "queue_changing_entry" BEFORE UPDATE OR DELETE ON "SearchEntry" FOR EACH ROW EXECUTE FUNCTION queue_changing_entry();

CREATE OR REPLACE FUNCTION queue_changing_post() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
    PERFORM queue_post(old."id");
    RETURN COALESCE(new, old);
END $$;

CREATE TRIGGER "queue_changing_post" BEFORE UPDATE OF "threadId", "held", "removalId" OR DELETE ON "Post" FOR EACH ROW EXECUTE FUNCTION queue_changing_post();

CREATE OR REPLACE FUNCTION touch_postings() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
    PERFORM touch_version('postings', 0);
    RETURN NULL;
END $$;

CREATE TRIGGER "touch_postings" AFTER DELETE ON "SearchChange" FOR EACH STATEMENT EXECUTE FUNCTION touch_postings();

-- Search keeps what it must know of threads in memory, a block at a time, and a thread's page shows its related threads.

CREATE OR REPLACE FUNCTION touch_block_and_related() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
    PERFORM touch_version('block', COALESCE(new."id", old."id") / 1024);
    IF (old."title", old."tags", old."categoryId", old."state", old."answerId") IS DISTINCT FROM (new."title", new."tags", new."categoryId", new."state", new."answerId") THEN
        PERFORM touch_version('thread', "threadId") FROM "RelatedThread" WHERE "relatedId" = old."id";
        INSERT INTO "RelatedQueue" VALUES (COALESCE(new."id", old."id"), TRUE) ON CONFLICT ("threadId") DO UPDATE SET "isNew" = TRUE WHERE NOT "RelatedQueue"."isNew";
    END IF;
    RETURN NULL;
END $$;

CREATE TRIGGER "touch_block_and_related" AFTER INSERT OR UPDATE OR DELETE ON "Thread" FOR EACH ROW EXECUTE FUNCTION touch_block_and_related();

CREATE OR REPLACE FUNCTION touch_thread_of_related() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
    PERFORM touch_version('thread', COALESCE(new."threadId", old."threadId"));
    RETURN NULL;
END $$;

CREATE TRIGGER "touch_thread_of_related" AFTER INSERT OR DELETE ON "RelatedThread" FOR EACH ROW EXECUTE FUNCTION touch_thread_of_related();

SELECT touch_version('postings', 0);

SELECT touch_version('block', "block") FROM (SELECT DISTINCT "id" / 1024 AS "block" FROM "Thread") blocks;

INSERT INTO "SearchChange" SELECT "postId", NULL, '', '' FROM "SearchEntry";

INSERT INTO "RelatedQueue" SELECT "id", TRUE FROM "Thread";
