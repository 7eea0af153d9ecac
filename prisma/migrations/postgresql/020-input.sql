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
