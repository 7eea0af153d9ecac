CREATE TABLE "ThreadCount" (
    "pinned" BOOLEAN NOT NULL,
    "period" INTEGER NOT NULL,
    "categoryId" INTEGER NOT NULL,
    "threads" INTEGER NOT NULL,
    CONSTRAINT "ThreadCount_pkey" PRIMARY KEY ("pinned", "period", "categoryId")
);

INSERT INTO "ThreadCount" SELECT "pinned", (EXTRACT(EPOCH FROM "lastPostAt") * 1000)::bigint >> 31, "categoryId", COUNT(*)
    FROM "Thread" WHERE "state" = 'visible' AND "categoryId" IS NOT NULL GROUP BY 1, 2, 3;

CREATE OR REPLACE FUNCTION count_thread() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
    INSERT INTO "ThreadCount" SELECT old."pinned", (EXTRACT(EPOCH FROM old."lastPostAt") * 1000)::bigint >> 31, old."categoryId", -1
        WHERE old."state" = 'visible' AND old."categoryId" IS NOT NULL
        ON CONFLICT ("pinned", "period", "categoryId") DO UPDATE SET "threads" = "ThreadCount"."threads" + excluded."threads";
    INSERT INTO "ThreadCount" SELECT new."pinned", (EXTRACT(EPOCH FROM new."lastPostAt") * 1000)::bigint >> 31, new."categoryId", 1
        WHERE new."state" = 'visible' AND new."categoryId" IS NOT NULL
        ON CONFLICT ("pinned", "period", "categoryId") DO UPDATE SET "threads" = "ThreadCount"."threads" + excluded."threads";
    RETURN NULL;
END $$;

CREATE TRIGGER "count_thread" AFTER INSERT OR DELETE ON "Thread" FOR EACH ROW EXECUTE FUNCTION count_thread();

CREATE TRIGGER "count_thread_at_change" AFTER UPDATE ON "Thread" FOR EACH ROW
    WHEN ((old."state", old."categoryId", old."pinned", (EXTRACT(EPOCH FROM old."lastPostAt") * 1000)::bigint >> 31)
    IS DISTINCT FROM (new."state", new."categoryId", new."pinned", (EXTRACT(EPOCH FROM new."lastPostAt") * 1000)::bigint >> 31)) EXECUTE FUNCTION count_thread();
