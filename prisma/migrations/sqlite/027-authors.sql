CREATE INDEX "Post_removedByAuthor" ON "Post" ("authorId", "removalId", "id") WHERE "removalId" IS NOT NULL;
CREATE INDEX "AuditEntry_memberId" ON "AuditEntry" ("memberId", "id") WHERE "memberId" IS NOT NULL;

DROP TRIGGER "Member_delete_authors_b34b82c4";
DROP TRIGGER "Member_update_authors_386573e5";

CREATE TRIGGER "Member_update_thread_dad33731" AFTER UPDATE OF "handle", "displayName", "iconVersion" ON "Member"
  WHEN ((old."handle", old."displayName", old."iconVersion") IS DISTINCT FROM (new."handle", new."displayName", new."iconVersion")) BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', "Post"."threadId", random() >> 32 FROM "Post" WHERE "Post"."authorId" = new."id" GROUP BY 2
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "Member_update_list_ffccad54" AFTER UPDATE OF "handle", "displayName", "iconVersion" ON "Member"
  WHEN ((old."handle", old."displayName", old."iconVersion") IS DISTINCT FROM (new."handle", new."displayName", new."iconVersion")) BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'list', "Thread"."categoryId", random() >> 32 FROM "Thread" WHERE "Thread"."id" IN (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."authorId" = new."id")
    AND COALESCE("Thread"."categoryId", 0) > 0 GROUP BY 2
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "Member_update_thread_54acc316" AFTER UPDATE OF "displayName", "suspendedUntil" ON "Member"
  WHEN ((old."displayName", old."suspendedUntil") IS DISTINCT FROM (new."displayName", new."suspendedUntil")) BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', "Post"."threadId", random() >> 32 FROM "Reaction" CROSS JOIN "Post" WHERE "Reaction"."memberId" = new."id" AND "Reaction"."emoji" = '❤️'
    AND "Post"."id" = "Reaction"."postId" GROUP BY 2
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

DELETE FROM "Version" WHERE "kind" = 'authors';
