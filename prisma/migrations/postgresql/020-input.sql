CREATE TABLE "AttachmentPiece" (
    "attachmentId" INTEGER NOT NULL,
    "part" TEXT NOT NULL,
    "start" INTEGER NOT NULL,
    "bytes" BYTEA NOT NULL,

    CONSTRAINT "AttachmentPiece_pkey" PRIMARY KEY ("attachmentId","part","start")
);

-- Joining nothing to a file unpacks it once, and not again for each piece.
INSERT INTO "AttachmentPiece"
SELECT c."attachmentId", p."part", "start", substr(p."whole", "start" + 1, 131072)
FROM "AttachmentContent" c,
    LATERAL (VALUES ('bytes', c."bytes" || ''::bytea), ('thumbnail', c."thumbnail"), ('fitted', c."fitted")) p("part", "whole"),
    generate_series(0, GREATEST(length(p."whole") - 1, 0), 131072) "start"
WHERE p."whole" IS NOT NULL;

DROP TABLE "AttachmentContent";

ALTER TABLE "AttachmentPiece" ADD CONSTRAINT "AttachmentPiece_attachmentId_fkey" FOREIGN KEY ("attachmentId") REFERENCES "Attachment"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Member" ADD COLUMN "nameWords" TEXT NOT NULL DEFAULT '';

-- Enough to find members until the search index is renewed.
UPDATE "Member" SET "nameWords" = ' ' || "nameKey" || ' ' || replace("handle", '_', ' ') || ' ';

-- The Turkish capital I with a dot was lowered to an i with a second dot.
INSERT INTO "ThreadTag" ("threadId", "tag")
SELECT "threadId", replace("tag", 'i' || chr(775), 'i') FROM "ThreadTag" WHERE "tag" LIKE '%i' || chr(775) || '%'
ON CONFLICT DO NOTHING;

DELETE FROM "ThreadTag" WHERE "tag" LIKE '%i' || chr(775) || '%';

UPDATE "Thread" SET "tags" = COALESCE((SELECT string_agg("tag", ' ') FROM "ThreadTag" WHERE "threadId" = "Thread"."id"), '')
WHERE "tags" LIKE '%i' || chr(775) || '%';

-- Such HTML is too large to load. It is rendered again, within the limit, when it is next needed.
UPDATE "Post" SET "html" = '', "rendering" = '' WHERE octet_length("html") > 1000000;
