ALTER TABLE "Like" RENAME TO "Reaction";

ALTER TABLE "Reaction" RENAME CONSTRAINT "Like_postId_fkey" TO "Reaction_postId_fkey";

ALTER TABLE "Reaction" RENAME CONSTRAINT "Like_memberId_fkey" TO "Reaction_memberId_fkey";

ALTER TABLE "Reaction" ADD COLUMN "emoji" TEXT NOT NULL DEFAULT '❤️';

ALTER TABLE "Reaction" ALTER COLUMN "emoji" DROP DEFAULT,
DROP CONSTRAINT "Like_pkey",
ADD CONSTRAINT "Reaction_pkey" PRIMARY KEY ("memberId", "postId", "emoji");

DROP INDEX "Like_postId_idx";

CREATE INDEX "Reaction_postId_emoji_idx" ON "Reaction"("postId", "emoji");

CREATE OR REPLACE FUNCTION "Reaction_insert_thread_6a7b0869"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = new."postId"), ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = new."postId") IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "Reaction_insert_thread_6a7b0869" AFTER INSERT ON "Reaction" FOR EACH ROW
  WHEN (new."emoji" <> '❤️') EXECUTE FUNCTION "Reaction_insert_thread_6a7b0869"();

CREATE OR REPLACE FUNCTION "Reaction_update_thread_e49693bf"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = new."postId"), ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = new."postId") IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "Reaction_update_thread_e49693bf" AFTER UPDATE ON "Reaction" FOR EACH ROW
  WHEN (old."emoji" <> '❤️' OR new."emoji" <> '❤️') EXECUTE FUNCTION "Reaction_update_thread_e49693bf"();

CREATE OR REPLACE FUNCTION "Reaction_delete_thread_7dec31e4"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = old."postId"), ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = old."postId") IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "Reaction_delete_thread_7dec31e4" AFTER DELETE ON "Reaction" FOR EACH ROW
  WHEN (old."emoji" <> '❤️') EXECUTE FUNCTION "Reaction_delete_thread_7dec31e4"();

CREATE OR REPLACE FUNCTION "Reaction_update_thread_left_5088388f"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = old."postId"), ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = old."postId") IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "Reaction_update_thread_left_5088388f" AFTER UPDATE OF "postId" ON "Reaction" FOR EACH ROW
  WHEN ((old."postId") IS DISTINCT FROM (new."postId")) EXECUTE FUNCTION "Reaction_update_thread_left_5088388f"();
