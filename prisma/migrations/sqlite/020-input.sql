CREATE TABLE "AttachmentPiece" (
    "attachmentId" INTEGER NOT NULL,
    "part" TEXT NOT NULL,
    "start" INTEGER NOT NULL,
    "bytes" BLOB NOT NULL,

    PRIMARY KEY ("attachmentId", "part", "start"),
    CONSTRAINT "AttachmentPiece_attachmentId_fkey" FOREIGN KEY ("attachmentId") REFERENCES "Attachment" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

-- Each file is deleted as soon as it is cut up, so that the next one takes its pages and the database hardly grows.
CREATE TEMP TRIGGER "cut_into_pieces" AFTER DELETE ON "AttachmentContent" BEGIN
    INSERT INTO "AttachmentPiece"
    SELECT old."attachmentId", "part", "start", COALESCE(substr(old."bytes", "start" + 1, 131072), x'')
    FROM (WITH RECURSIVE s("start") AS (SELECT 0 UNION ALL SELECT "start" + 131072 FROM s WHERE "start" + 131072 < length(old."bytes")) SELECT 'bytes' AS "part", "start" FROM s);
    INSERT INTO "AttachmentPiece"
    SELECT old."attachmentId", "part", "start", substr(old."fitted", "start" + 1, 131072)
    FROM (WITH RECURSIVE s("start") AS (SELECT 0 UNION ALL SELECT "start" + 131072 FROM s WHERE "start" + 131072 < length(old."fitted")) SELECT 'fitted' AS "part", "start" FROM s)
    WHERE old."fitted" IS NOT NULL;
    INSERT INTO "AttachmentPiece"
    SELECT old."attachmentId", 'thumbnail', 0, old."thumbnail" WHERE old."thumbnail" IS NOT NULL;
END;

DELETE FROM "AttachmentContent";

DROP TRIGGER "cut_into_pieces";

DROP TABLE "AttachmentContent";

ALTER TABLE "Member" ADD COLUMN "nameWords" TEXT NOT NULL DEFAULT '';

-- Enough to find members until the search index is renewed.
UPDATE "Member" SET "nameWords" = ' ' || "nameKey" || ' ' || replace("handle", '_', ' ') || ' ';

-- The Turkish capital I with a dot was lowered to an i with a second dot.
INSERT INTO "ThreadTag" ("threadId", "tag")
SELECT "threadId", replace("tag", 'i' || char(775), 'i') FROM "ThreadTag" WHERE "tag" LIKE '%i' || char(775) || '%'
ON CONFLICT DO NOTHING;

DELETE FROM "ThreadTag" WHERE "tag" LIKE '%i' || char(775) || '%';

UPDATE "Thread" SET "tags" = COALESCE((SELECT group_concat("tag", ' ') FROM "ThreadTag" WHERE "threadId" = "Thread"."id"), '')
WHERE "tags" LIKE '%i' || char(775) || '%';

-- Such HTML is too large to load. It is rendered again, within the limit, when it is next needed.
UPDATE "Post" SET "html" = '', "rendering" = '' WHERE octet_length("html") > 1000000;
