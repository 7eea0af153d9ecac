-- The audit log gives up its name.
ALTER TABLE "Event" RENAME TO "AuditEntry";

ALTER TABLE "AuditEntry" RENAME CONSTRAINT "Event_pkey" TO "AuditEntry_pkey";

ALTER SEQUENCE "Event_id_seq" RENAME TO "AuditEntry_id_seq";

ALTER INDEX "Event_action_idx" RENAME TO "AuditEntry_action_idx";

ALTER INDEX "Event_actorHandle_idx" RENAME TO "AuditEntry_actorHandle_idx";

ALTER INDEX "Event_memberHandle_idx" RENAME TO "AuditEntry_memberHandle_idx";

CREATE TABLE "Event" (
    "id" SERIAL NOT NULL,
    "type" TEXT NOT NULL,
    "createdAt" TIMESTAMP(3) NOT NULL,
    "actorId" INTEGER,
    "memberId" INTEGER,
    "threadId" INTEGER,
    "fromThreadId" INTEGER,
    "postId" INTEGER,
    CONSTRAINT "Event_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "EventCursor" (
    "follower" TEXT NOT NULL,
    "eventId" INTEGER NOT NULL,
    "progress" INTEGER NOT NULL,
    CONSTRAINT "EventCursor_pkey" PRIMARY KEY ("follower")
);

-- A held post gets its event when it is approved.
INSERT INTO "Event" ("type", "createdAt", "actorId", "threadId", "postId")
    SELECT CASE WHEN a."isEdit" THEN 'post.edited' ELSE 'post.published' END, p."createdAt", p."authorId", p."threadId", p."id"
    FROM "Announcement" a JOIN "Post" p ON p."id" = a."postId" WHERE NOT p."held" ORDER BY p."id";

DROP TABLE "Announcement";
