CREATE INDEX "Post_removedByAuthor" ON "Post" ("authorId", "removalId", "id") WHERE "removalId" IS NOT NULL;
CREATE INDEX "AuditEntry_memberId" ON "AuditEntry" ("memberId", "id") WHERE "memberId" IS NOT NULL;

-- The write that fills an index's list of pending words also merges it, under the forum's lock. The default is 4 MB.
ALTER INDEX "SearchEntry_words" SET (gin_pending_list_limit = 256);
ALTER INDEX "SearchEntry_title" SET (gin_pending_list_limit = 256);

DROP FUNCTION "Member_delete_authors_2bd88d4b" CASCADE;
DROP FUNCTION "Member_update_authors_309f19a6" CASCADE;

CREATE OR REPLACE FUNCTION "Member_update_thread_f39e10c0"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', "Post"."threadId", ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int FROM "Post" WHERE "Post"."authorId" = new."id" GROUP BY 2
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "Member_update_thread_f39e10c0" AFTER UPDATE OF "handle", "displayName", "iconVersion" ON "Member" FOR EACH ROW
  WHEN ((old."handle", old."displayName", old."iconVersion") IS DISTINCT FROM (new."handle", new."displayName", new."iconVersion")) EXECUTE FUNCTION "Member_update_thread_f39e10c0"();

CREATE OR REPLACE FUNCTION "Member_update_list_964e1ee1"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'list', "Thread"."categoryId", ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int FROM "Thread" WHERE "Thread"."id" IN (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."authorId" = new."id")
    AND COALESCE("Thread"."categoryId", 0) > 0 GROUP BY 2
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "Member_update_list_964e1ee1" AFTER UPDATE OF "handle", "displayName", "iconVersion" ON "Member" FOR EACH ROW
  WHEN ((old."handle", old."displayName", old."iconVersion") IS DISTINCT FROM (new."handle", new."displayName", new."iconVersion")) EXECUTE FUNCTION "Member_update_list_964e1ee1"();

CREATE OR REPLACE FUNCTION "Member_update_thread_6ac7e5f7"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', "Post"."threadId", ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int FROM "Reaction" CROSS JOIN "Post" WHERE "Reaction"."memberId" = new."id" AND "Reaction"."emoji" = '❤️'
    AND "Post"."id" = "Reaction"."postId" GROUP BY 2
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "Member_update_thread_6ac7e5f7" AFTER UPDATE OF "displayName", "suspendedUntil" ON "Member" FOR EACH ROW
  WHEN ((old."displayName", old."suspendedUntil") IS DISTINCT FROM (new."displayName", new."suspendedUntil")) EXECUTE FUNCTION "Member_update_thread_6ac7e5f7"();

DELETE FROM "Version" WHERE "kind" = 'authors';
