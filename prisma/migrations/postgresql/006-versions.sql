ALTER TABLE "Site" DROP COLUMN "version";

ALTER TABLE "Site" DROP COLUMN "stamp";

CREATE TABLE "Version" (
    "kind" TEXT NOT NULL,
    "id" INTEGER NOT NULL,
    "value" INTEGER NOT NULL,
    CONSTRAINT "Version_pkey" PRIMARY KEY ("kind", "id")
);

-- The value is the same throughout a statement, so one that changes many rows writes each version once.
CREATE OR REPLACE FUNCTION touch_version(of_kind TEXT, of_id INTEGER) RETURNS void LANGUAGE plpgsql AS $$ BEGIN
    INSERT INTO "Version"
        SELECT of_kind, of_id, ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE of_id IS NOT NULL
        ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END $$;

-- The site: settings, roles, categories, and whether there is an administrator.

CREATE OR REPLACE FUNCTION touch_site() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
    PERFORM touch_version('site', 0);
    RETURN NULL;
END $$;

CREATE TRIGGER "touch_site" AFTER INSERT OR UPDATE OF "settings" ON "Site" FOR EACH ROW EXECUTE FUNCTION touch_site();

CREATE TRIGGER "touch_site" AFTER INSERT OR UPDATE OR DELETE ON "Role" FOR EACH ROW EXECUTE FUNCTION touch_site();

CREATE TRIGGER "touch_site" AFTER INSERT OR UPDATE OR DELETE ON "RolePermission" FOR EACH ROW EXECUTE FUNCTION touch_site();

CREATE TRIGGER "touch_site" AFTER INSERT OR UPDATE OR DELETE ON "CategoryGrant" FOR EACH ROW EXECUTE FUNCTION touch_site();

CREATE TRIGGER "touch_site" AFTER INSERT OR UPDATE OF "name", "description", "position", "isPublic" OR DELETE ON "Category" FOR EACH ROW EXECUTE FUNCTION touch_site();

CREATE TRIGGER "touch_site" AFTER INSERT ON "MemberRole" FOR EACH ROW
    WHEN (new."roleId" = 3) EXECUTE FUNCTION touch_site();

-- Authors: the names and icons beside posts.

CREATE OR REPLACE FUNCTION touch_authors() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
    PERFORM touch_version('authors', 0);
    RETURN NULL;
END $$;

CREATE TRIGGER "touch_authors" AFTER DELETE ON "Member" FOR EACH ROW EXECUTE FUNCTION touch_authors();

CREATE TRIGGER "touch_authors_at_change" AFTER UPDATE ON "Member" FOR EACH ROW
    WHEN (old."handle" IS DISTINCT FROM new."handle" OR old."displayName" IS DISTINCT FROM new."displayName" OR old."iconVersion" IS DISTINCT FROM new."iconVersion") EXECUTE FUNCTION touch_authors();

-- Threads, and the lists and feeds of their categories.

CREATE OR REPLACE FUNCTION touch_thread_and_list() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
    IF TG_OP <> 'INSERT' THEN PERFORM touch_version('thread', old."id"); PERFORM touch_version('list', old."categoryId"); END IF;
    IF TG_OP <> 'DELETE' THEN PERFORM touch_version('thread', new."id"); PERFORM touch_version('list', new."categoryId"); END IF;
    RETURN NULL;
END $$;

CREATE TRIGGER "touch_thread_and_list" AFTER INSERT OR UPDATE OR DELETE ON "Thread" FOR EACH ROW EXECUTE FUNCTION touch_thread_and_list();

CREATE OR REPLACE FUNCTION touch_thread_of_post() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
    IF TG_OP <> 'INSERT' THEN PERFORM touch_version('thread', old."threadId"); END IF;
    IF TG_OP <> 'DELETE' THEN PERFORM touch_version('thread', new."threadId"); END IF;
    RETURN NULL;
END $$;

CREATE TRIGGER "touch_thread_of_post" AFTER INSERT OR UPDATE OR DELETE ON "Post" FOR EACH ROW EXECUTE FUNCTION touch_thread_of_post();

CREATE OR REPLACE FUNCTION touch_thread_of_file() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
    IF TG_OP <> 'INSERT' THEN PERFORM touch_version('thread', (SELECT "threadId" FROM "Post" WHERE "id" = old."postId")); END IF;
    IF TG_OP <> 'DELETE' THEN PERFORM touch_version('thread', (SELECT "threadId" FROM "Post" WHERE "id" = new."postId")); END IF;
    RETURN NULL;
END $$;

CREATE TRIGGER "touch_thread_of_file" AFTER INSERT OR UPDATE OR DELETE ON "Attachment" FOR EACH ROW EXECUTE FUNCTION touch_thread_of_file();

CREATE OR REPLACE FUNCTION touch_list_of_post() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
    PERFORM touch_version('list', (SELECT "categoryId" FROM "Thread" WHERE "id" = new."threadId"));
    RETURN NULL;
END $$;

CREATE TRIGGER "touch_list_of_post" AFTER UPDATE ON "Post" FOR EACH ROW
    WHEN (old."likeCount" = new."likeCount" AND old."position" = new."position") EXECUTE FUNCTION touch_list_of_post();

CREATE OR REPLACE FUNCTION touch_list_of_tag() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
    IF TG_OP <> 'INSERT' THEN PERFORM touch_version('list', (SELECT "categoryId" FROM "Thread" WHERE "id" = old."threadId")); END IF;
    IF TG_OP <> 'DELETE' THEN PERFORM touch_version('list', (SELECT "categoryId" FROM "Thread" WHERE "id" = new."threadId")); END IF;
    RETURN NULL;
END $$;

CREATE TRIGGER "touch_list_of_tag" AFTER INSERT OR UPDATE OR DELETE ON "ThreadTag" FOR EACH ROW EXECUTE FUNCTION touch_list_of_tag();

CREATE OR REPLACE FUNCTION touch_list_of_category() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
    IF TG_OP <> 'INSERT' THEN PERFORM touch_version('list', old."id"); END IF;
    IF TG_OP <> 'DELETE' THEN PERFORM touch_version('list', new."id"); END IF;
    RETURN NULL;
END $$;

CREATE TRIGGER "touch_list_of_category" AFTER UPDATE ON "Category" FOR EACH ROW EXECUTE FUNCTION touch_list_of_category();

-- A running node must not take a restored forum for the one that it has cached.
UPDATE "Site" SET "settings" = "settings";
