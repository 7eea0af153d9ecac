-- The audit log gives up its name.
ALTER TABLE "Event" RENAME TO "AuditEntry";

DROP INDEX "Event_action_idx";
CREATE INDEX "AuditEntry_action_idx" ON "AuditEntry" ("action");

DROP INDEX "Event_actorHandle_idx";
CREATE INDEX "AuditEntry_actorHandle_idx" ON "AuditEntry" ("actorHandle");

DROP INDEX "Event_memberHandle_idx";
CREATE INDEX "AuditEntry_memberHandle_idx" ON "AuditEntry" ("memberHandle");

CREATE TABLE "Event" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "type" TEXT NOT NULL,
    "createdAt" DATETIME NOT NULL,
    "actorId" INTEGER,
    "memberId" INTEGER,
    "threadId" INTEGER,
    "fromThreadId" INTEGER,
    "postId" INTEGER
);

CREATE TABLE "EventCursor" (
    "follower" TEXT NOT NULL PRIMARY KEY,
    "eventId" INTEGER NOT NULL,
    "progress" INTEGER NOT NULL
);

-- A held post gets its event when it is approved.
INSERT INTO "Event" ("type", "createdAt", "actorId", "threadId", "postId")
    SELECT CASE WHEN a."isEdit" THEN 'post.edited' ELSE 'post.published' END, p."createdAt", p."authorId", p."threadId", p."id"
    FROM "Announcement" a JOIN "Post" p ON p."id" = a."postId" WHERE NOT p."held" ORDER BY p."id";

DROP TABLE "Announcement";
