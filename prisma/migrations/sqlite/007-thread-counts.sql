CREATE TABLE "ThreadCount" (
    "pinned" BOOLEAN NOT NULL,
    "period" INTEGER NOT NULL,
    "categoryId" INTEGER NOT NULL,
    "threads" INTEGER NOT NULL,
    PRIMARY KEY ("pinned", "period", "categoryId")
);

INSERT INTO "ThreadCount" SELECT "pinned", "lastPostAt" >> 31, "categoryId", COUNT(*)
    FROM "Thread" WHERE "state" = 'visible' AND "categoryId" IS NOT NULL GROUP BY 1, 2, 3;

CREATE TRIGGER "Thread_insert_count" AFTER INSERT ON "Thread" BEGIN
    INSERT INTO "ThreadCount" SELECT new."pinned", new."lastPostAt" >> 31, new."categoryId", 1
        WHERE new."state" = 'visible' AND new."categoryId" IS NOT NULL
        ON CONFLICT ("pinned", "period", "categoryId") DO UPDATE SET "threads" = "ThreadCount"."threads" + excluded."threads";
END;

CREATE TRIGGER "Thread_update_count" AFTER UPDATE ON "Thread"
    WHEN (old."state", old."categoryId", old."pinned", old."lastPostAt" >> 31)
    IS NOT (new."state", new."categoryId", new."pinned", new."lastPostAt" >> 31) BEGIN
    INSERT INTO "ThreadCount" SELECT old."pinned", old."lastPostAt" >> 31, old."categoryId", -1
        WHERE old."state" = 'visible' AND old."categoryId" IS NOT NULL
        ON CONFLICT ("pinned", "period", "categoryId") DO UPDATE SET "threads" = "ThreadCount"."threads" + excluded."threads";
    INSERT INTO "ThreadCount" SELECT new."pinned", new."lastPostAt" >> 31, new."categoryId", 1
        WHERE new."state" = 'visible' AND new."categoryId" IS NOT NULL
        ON CONFLICT ("pinned", "period", "categoryId") DO UPDATE SET "threads" = "ThreadCount"."threads" + excluded."threads";
END;

CREATE TRIGGER "Thread_delete_count" AFTER DELETE ON "Thread" BEGIN
    INSERT INTO "ThreadCount" SELECT old."pinned", old."lastPostAt" >> 31, old."categoryId", -1
        WHERE old."state" = 'visible' AND old."categoryId" IS NOT NULL
        ON CONFLICT ("pinned", "period", "categoryId") DO UPDATE SET "threads" = "ThreadCount"."threads" + excluded."threads";
END;
