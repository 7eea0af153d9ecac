-- From here on, `npm run migration` writes the triggers, from src/models/tables/.

DROP FUNCTION "count_thread" CASCADE;
DROP FUNCTION "queue_changing_entry" CASCADE;
DROP FUNCTION "queue_changing_post" CASCADE;
DROP FUNCTION "queue_new_entry" CASCADE;
DROP FUNCTION "touch_authors" CASCADE;
DROP FUNCTION "touch_block_and_related" CASCADE;
DROP FUNCTION "touch_list_of_category" CASCADE;
DROP FUNCTION "touch_list_of_post" CASCADE;
DROP FUNCTION "touch_list_of_tag" CASCADE;
DROP FUNCTION "touch_postings" CASCADE;
DROP FUNCTION "touch_site" CASCADE;
DROP FUNCTION "touch_thread_and_list" CASCADE;
DROP FUNCTION "touch_thread_of_file" CASCADE;
DROP FUNCTION "touch_thread_of_post" CASCADE;
DROP FUNCTION "touch_thread_of_related" CASCADE;
DROP FUNCTION "touch_thread_of_vote" CASCADE;
DROP FUNCTION "touch_version", "queue_post";

CREATE OR REPLACE FUNCTION "Site_insert_site_f036963d"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "Site_insert_site_f036963d" AFTER INSERT ON "Site" FOR EACH ROW EXECUTE FUNCTION "Site_insert_site_f036963d"();

CREATE OR REPLACE FUNCTION "Site_update_site_ac8efea2"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "Site_update_site_ac8efea2" AFTER UPDATE OF "id", "settings" ON "Site" FOR EACH ROW EXECUTE FUNCTION "Site_update_site_ac8efea2"();

CREATE OR REPLACE FUNCTION "Site_delete_site_acc4b498"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "Site_delete_site_acc4b498" AFTER DELETE ON "Site" FOR EACH ROW EXECUTE FUNCTION "Site_delete_site_acc4b498"();

CREATE OR REPLACE FUNCTION "SiteText_insert_site_07ad9e7e"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "SiteText_insert_site_07ad9e7e" AFTER INSERT ON "SiteText" FOR EACH ROW EXECUTE FUNCTION "SiteText_insert_site_07ad9e7e"();

CREATE OR REPLACE FUNCTION "SiteText_update_site_5bfb8b18"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "SiteText_update_site_5bfb8b18" AFTER UPDATE ON "SiteText" FOR EACH ROW EXECUTE FUNCTION "SiteText_update_site_5bfb8b18"();

CREATE OR REPLACE FUNCTION "SiteText_delete_site_b1a41084"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "SiteText_delete_site_b1a41084" AFTER DELETE ON "SiteText" FOR EACH ROW EXECUTE FUNCTION "SiteText_delete_site_b1a41084"();

CREATE OR REPLACE FUNCTION "Rewording_insert_site_5400990f"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "Rewording_insert_site_5400990f" AFTER INSERT ON "Rewording" FOR EACH ROW EXECUTE FUNCTION "Rewording_insert_site_5400990f"();

CREATE OR REPLACE FUNCTION "Rewording_update_site_8712ee1b"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "Rewording_update_site_8712ee1b" AFTER UPDATE ON "Rewording" FOR EACH ROW EXECUTE FUNCTION "Rewording_update_site_8712ee1b"();

CREATE OR REPLACE FUNCTION "Rewording_delete_site_efb6fc9c"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "Rewording_delete_site_efb6fc9c" AFTER DELETE ON "Rewording" FOR EACH ROW EXECUTE FUNCTION "Rewording_delete_site_efb6fc9c"();

CREATE OR REPLACE FUNCTION "Member_update_authors_309f19a6"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'authors', 0, ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "Member_update_authors_309f19a6" AFTER UPDATE OF "handle", "displayName", "iconVersion", "suspendedUntil" ON "Member" FOR EACH ROW
  WHEN ((old."handle", old."displayName", old."iconVersion", old."suspendedUntil") IS DISTINCT FROM (new."handle", new."displayName", new."iconVersion", new."suspendedUntil")) EXECUTE FUNCTION "Member_update_authors_309f19a6"();

CREATE OR REPLACE FUNCTION "Member_delete_authors_2bd88d4b"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'authors', 0, ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "Member_delete_authors_2bd88d4b" AFTER DELETE ON "Member" FOR EACH ROW EXECUTE FUNCTION "Member_delete_authors_2bd88d4b"();

CREATE OR REPLACE FUNCTION "ProfileField_insert_site_8c1d5574"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "ProfileField_insert_site_8c1d5574" AFTER INSERT ON "ProfileField" FOR EACH ROW EXECUTE FUNCTION "ProfileField_insert_site_8c1d5574"();

CREATE OR REPLACE FUNCTION "ProfileField_update_site_ebb13ba1"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "ProfileField_update_site_ebb13ba1" AFTER UPDATE ON "ProfileField" FOR EACH ROW EXECUTE FUNCTION "ProfileField_update_site_ebb13ba1"();

CREATE OR REPLACE FUNCTION "ProfileField_delete_site_8c127e57"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "ProfileField_delete_site_8c127e57" AFTER DELETE ON "ProfileField" FOR EACH ROW EXECUTE FUNCTION "ProfileField_delete_site_8c127e57"();

CREATE OR REPLACE FUNCTION "Role_insert_site_da601475"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "Role_insert_site_da601475" AFTER INSERT ON "Role" FOR EACH ROW EXECUTE FUNCTION "Role_insert_site_da601475"();

CREATE OR REPLACE FUNCTION "Role_update_site_18b814dd"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "Role_update_site_18b814dd" AFTER UPDATE ON "Role" FOR EACH ROW EXECUTE FUNCTION "Role_update_site_18b814dd"();

CREATE OR REPLACE FUNCTION "Role_delete_site_7a86c7d2"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "Role_delete_site_7a86c7d2" AFTER DELETE ON "Role" FOR EACH ROW EXECUTE FUNCTION "Role_delete_site_7a86c7d2"();

CREATE OR REPLACE FUNCTION "RolePermission_insert_site_d6d5ba33"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "RolePermission_insert_site_d6d5ba33" AFTER INSERT ON "RolePermission" FOR EACH ROW EXECUTE FUNCTION "RolePermission_insert_site_d6d5ba33"();

CREATE OR REPLACE FUNCTION "RolePermission_update_site_54f85e91"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "RolePermission_update_site_54f85e91" AFTER UPDATE ON "RolePermission" FOR EACH ROW EXECUTE FUNCTION "RolePermission_update_site_54f85e91"();

CREATE OR REPLACE FUNCTION "RolePermission_delete_site_b3ef2dee"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "RolePermission_delete_site_b3ef2dee" AFTER DELETE ON "RolePermission" FOR EACH ROW EXECUTE FUNCTION "RolePermission_delete_site_b3ef2dee"();

CREATE OR REPLACE FUNCTION "MemberRole_insert_site_3a0a1caf"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "MemberRole_insert_site_3a0a1caf" AFTER INSERT ON "MemberRole" FOR EACH ROW
  WHEN (new."roleId" <> 1) EXECUTE FUNCTION "MemberRole_insert_site_3a0a1caf"();

CREATE OR REPLACE FUNCTION "MemberRole_update_site_720ebf6f"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "MemberRole_update_site_720ebf6f" AFTER UPDATE OF "memberId", "roleId" ON "MemberRole" FOR EACH ROW
  WHEN (old."roleId" <> 1 OR new."roleId" <> 1) EXECUTE FUNCTION "MemberRole_update_site_720ebf6f"();

CREATE OR REPLACE FUNCTION "MemberRole_delete_site_13496cbf"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "MemberRole_delete_site_13496cbf" AFTER DELETE ON "MemberRole" FOR EACH ROW
  WHEN (old."roleId" <> 1) EXECUTE FUNCTION "MemberRole_delete_site_13496cbf"();

CREATE OR REPLACE FUNCTION "Category_insert_list_8519496b"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'list', new."id", ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE new."id" IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "Category_insert_list_8519496b" AFTER INSERT ON "Category" FOR EACH ROW EXECUTE FUNCTION "Category_insert_list_8519496b"();

CREATE OR REPLACE FUNCTION "Category_update_list_a2799645"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'list', new."id", ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE new."id" IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "Category_update_list_a2799645" AFTER UPDATE ON "Category" FOR EACH ROW EXECUTE FUNCTION "Category_update_list_a2799645"();

CREATE OR REPLACE FUNCTION "Category_delete_list_871b184e"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'list', old."id", ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE old."id" IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "Category_delete_list_871b184e" AFTER DELETE ON "Category" FOR EACH ROW EXECUTE FUNCTION "Category_delete_list_871b184e"();

CREATE OR REPLACE FUNCTION "Category_insert_site_ec15fd20"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "Category_insert_site_ec15fd20" AFTER INSERT ON "Category" FOR EACH ROW EXECUTE FUNCTION "Category_insert_site_ec15fd20"();

CREATE OR REPLACE FUNCTION "Category_update_site_73c04d93"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "Category_update_site_73c04d93" AFTER UPDATE OF "id", "name", "description", "position", "isPublic", "parentId", "isHeading", "colour", "template" ON "Category" FOR EACH ROW EXECUTE FUNCTION "Category_update_site_73c04d93"();

CREATE OR REPLACE FUNCTION "Category_delete_site_06e8cd2e"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "Category_delete_site_06e8cd2e" AFTER DELETE ON "Category" FOR EACH ROW EXECUTE FUNCTION "Category_delete_site_06e8cd2e"();

CREATE OR REPLACE FUNCTION "CategoryModerator_insert_site_33eaa8ea"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "CategoryModerator_insert_site_33eaa8ea" AFTER INSERT ON "CategoryModerator" FOR EACH ROW EXECUTE FUNCTION "CategoryModerator_insert_site_33eaa8ea"();

CREATE OR REPLACE FUNCTION "CategoryModerator_update_site_3895ca15"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "CategoryModerator_update_site_3895ca15" AFTER UPDATE ON "CategoryModerator" FOR EACH ROW EXECUTE FUNCTION "CategoryModerator_update_site_3895ca15"();

CREATE OR REPLACE FUNCTION "CategoryModerator_delete_site_a0563c7e"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "CategoryModerator_delete_site_a0563c7e" AFTER DELETE ON "CategoryModerator" FOR EACH ROW EXECUTE FUNCTION "CategoryModerator_delete_site_a0563c7e"();

CREATE OR REPLACE FUNCTION "CategoryGrant_insert_site_b00ed39f"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "CategoryGrant_insert_site_b00ed39f" AFTER INSERT ON "CategoryGrant" FOR EACH ROW EXECUTE FUNCTION "CategoryGrant_insert_site_b00ed39f"();

CREATE OR REPLACE FUNCTION "CategoryGrant_update_site_e224a3da"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "CategoryGrant_update_site_e224a3da" AFTER UPDATE ON "CategoryGrant" FOR EACH ROW EXECUTE FUNCTION "CategoryGrant_update_site_e224a3da"();

CREATE OR REPLACE FUNCTION "CategoryGrant_delete_site_bf38350b"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "CategoryGrant_delete_site_bf38350b" AFTER DELETE ON "CategoryGrant" FOR EACH ROW EXECUTE FUNCTION "CategoryGrant_delete_site_bf38350b"();

CREATE OR REPLACE FUNCTION "Thread_insert_thread_d0ba2a4c"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', new."id", ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE new."id" IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "Thread_insert_thread_d0ba2a4c" AFTER INSERT ON "Thread" FOR EACH ROW EXECUTE FUNCTION "Thread_insert_thread_d0ba2a4c"();

CREATE OR REPLACE FUNCTION "Thread_update_thread_b9b197e3"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', new."id", ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE new."id" IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "Thread_update_thread_b9b197e3" AFTER UPDATE ON "Thread" FOR EACH ROW EXECUTE FUNCTION "Thread_update_thread_b9b197e3"();

CREATE OR REPLACE FUNCTION "Thread_delete_thread_a393f542"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', old."id", ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE old."id" IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "Thread_delete_thread_a393f542" AFTER DELETE ON "Thread" FOR EACH ROW EXECUTE FUNCTION "Thread_delete_thread_a393f542"();

CREATE OR REPLACE FUNCTION "Thread_insert_list_d557715b"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'list', new."categoryId", ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE new."categoryId" IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "Thread_insert_list_d557715b" AFTER INSERT ON "Thread" FOR EACH ROW EXECUTE FUNCTION "Thread_insert_list_d557715b"();

CREATE OR REPLACE FUNCTION "Thread_update_list_602b6b65"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'list', new."categoryId", ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE new."categoryId" IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "Thread_update_list_602b6b65" AFTER UPDATE ON "Thread" FOR EACH ROW EXECUTE FUNCTION "Thread_update_list_602b6b65"();

CREATE OR REPLACE FUNCTION "Thread_delete_list_3a1d201d"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'list', old."categoryId", ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE old."categoryId" IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "Thread_delete_list_3a1d201d" AFTER DELETE ON "Thread" FOR EACH ROW EXECUTE FUNCTION "Thread_delete_list_3a1d201d"();

CREATE OR REPLACE FUNCTION "Thread_update_list_left_719ce67a"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'list', old."categoryId", ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE old."categoryId" IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "Thread_update_list_left_719ce67a" AFTER UPDATE OF "categoryId" ON "Thread" FOR EACH ROW
  WHEN ((old."categoryId") IS DISTINCT FROM (new."categoryId")) EXECUTE FUNCTION "Thread_update_list_left_719ce67a"();

CREATE OR REPLACE FUNCTION "Thread_insert_block_0927454a"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'block', new."id" / 1024, ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE new."id" / 1024 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "Thread_insert_block_0927454a" AFTER INSERT ON "Thread" FOR EACH ROW EXECUTE FUNCTION "Thread_insert_block_0927454a"();

CREATE OR REPLACE FUNCTION "Thread_update_block_ac98f68f"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'block', new."id" / 1024, ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE new."id" / 1024 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "Thread_update_block_ac98f68f" AFTER UPDATE ON "Thread" FOR EACH ROW EXECUTE FUNCTION "Thread_update_block_ac98f68f"();

CREATE OR REPLACE FUNCTION "Thread_delete_block_69ad7af8"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'block', old."id" / 1024, ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE old."id" / 1024 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "Thread_delete_block_69ad7af8" AFTER DELETE ON "Thread" FOR EACH ROW EXECUTE FUNCTION "Thread_delete_block_69ad7af8"();

CREATE OR REPLACE FUNCTION "Thread_update_thread_d5708cf2"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', "RelatedThread"."threadId", ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int FROM "RelatedThread" WHERE "RelatedThread"."relatedId" = new."id"
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "Thread_update_thread_d5708cf2" AFTER UPDATE OF "categoryId", "title", "tags", "state", "answerId" ON "Thread" FOR EACH ROW
  WHEN ((old."title", old."tags", old."categoryId", old."state", old."answerId") IS DISTINCT FROM (new."title", new."tags", new."categoryId", new."state", new."answerId")) EXECUTE FUNCTION "Thread_update_thread_d5708cf2"();

CREATE OR REPLACE FUNCTION "Thread_delete_thread_fdd449e3"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', "RelatedThread"."threadId", ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int FROM "RelatedThread" WHERE "RelatedThread"."relatedId" = old."id"
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "Thread_delete_thread_fdd449e3" AFTER DELETE ON "Thread" FOR EACH ROW EXECUTE FUNCTION "Thread_delete_thread_fdd449e3"();

CREATE OR REPLACE FUNCTION "Thread_insert_count_6ca0de6b"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "ThreadCount" ("pinned", "period", "categoryId", "threads")
    SELECT new."pinned", (EXTRACT(EPOCH FROM new."lastPostAt") * 1000)::bigint >> 31, new."categoryId", 1 WHERE new."state" = 'visible' AND new."categoryId" IS NOT NULL
    ON CONFLICT ("pinned", "period", "categoryId") DO UPDATE SET "threads" = "ThreadCount"."threads" + 1 WHERE "ThreadCount"."threads" <> "ThreadCount"."threads" + 1;
  RETURN NULL;
END $$;
CREATE TRIGGER "Thread_insert_count_6ca0de6b" AFTER INSERT ON "Thread" FOR EACH ROW EXECUTE FUNCTION "Thread_insert_count_6ca0de6b"();

CREATE OR REPLACE FUNCTION "Thread_update_count_7001003d"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "ThreadCount" ("pinned", "period", "categoryId", "threads")
    SELECT old."pinned", (EXTRACT(EPOCH FROM old."lastPostAt") * 1000)::bigint >> 31, old."categoryId", -1 WHERE old."state" = 'visible' AND old."categoryId" IS NOT NULL
    ON CONFLICT ("pinned", "period", "categoryId") DO UPDATE SET "threads" = "ThreadCount"."threads" + -1 WHERE "ThreadCount"."threads" <> "ThreadCount"."threads" + -1;
  INSERT INTO "ThreadCount" ("pinned", "period", "categoryId", "threads")
    SELECT new."pinned", (EXTRACT(EPOCH FROM new."lastPostAt") * 1000)::bigint >> 31, new."categoryId", 1 WHERE new."state" = 'visible' AND new."categoryId" IS NOT NULL
    ON CONFLICT ("pinned", "period", "categoryId") DO UPDATE SET "threads" = "ThreadCount"."threads" + 1 WHERE "ThreadCount"."threads" <> "ThreadCount"."threads" + 1;
  RETURN NULL;
END $$;
CREATE TRIGGER "Thread_update_count_7001003d" AFTER UPDATE OF "categoryId", "pinned", "state", "lastPostAt" ON "Thread" FOR EACH ROW
  WHEN ((old."state", old."categoryId", old."pinned", (EXTRACT(EPOCH FROM old."lastPostAt") * 1000)::bigint >> 31) IS DISTINCT FROM (new."state", new."categoryId", new."pinned", (EXTRACT(EPOCH FROM new."lastPostAt") * 1000)::bigint >> 31)) EXECUTE FUNCTION "Thread_update_count_7001003d"();

CREATE OR REPLACE FUNCTION "Thread_delete_count_74840b00"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "ThreadCount" ("pinned", "period", "categoryId", "threads")
    SELECT old."pinned", (EXTRACT(EPOCH FROM old."lastPostAt") * 1000)::bigint >> 31, old."categoryId", -1 WHERE old."state" = 'visible' AND old."categoryId" IS NOT NULL
    ON CONFLICT ("pinned", "period", "categoryId") DO UPDATE SET "threads" = "ThreadCount"."threads" + -1 WHERE "ThreadCount"."threads" <> "ThreadCount"."threads" + -1;
  RETURN NULL;
END $$;
CREATE TRIGGER "Thread_delete_count_74840b00" AFTER DELETE ON "Thread" FOR EACH ROW EXECUTE FUNCTION "Thread_delete_count_74840b00"();

CREATE OR REPLACE FUNCTION "Thread_insert_queue_3cb37141"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "RelatedQueue" ("threadId", "isNew")
    SELECT new."id", TRUE WHERE TRUE
    ON CONFLICT ("threadId") DO UPDATE SET "isNew" = TRUE WHERE "RelatedQueue"."isNew" <> TRUE;
  RETURN NULL;
END $$;
CREATE TRIGGER "Thread_insert_queue_3cb37141" AFTER INSERT ON "Thread" FOR EACH ROW EXECUTE FUNCTION "Thread_insert_queue_3cb37141"();

CREATE OR REPLACE FUNCTION "Thread_update_queue_f14c792b"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "RelatedQueue" ("threadId", "isNew")
    SELECT new."id", TRUE WHERE TRUE
    ON CONFLICT ("threadId") DO UPDATE SET "isNew" = TRUE WHERE "RelatedQueue"."isNew" <> TRUE;
  RETURN NULL;
END $$;
CREATE TRIGGER "Thread_update_queue_f14c792b" AFTER UPDATE OF "categoryId", "title", "tags", "state", "answerId" ON "Thread" FOR EACH ROW
  WHEN ((old."title", old."tags", old."categoryId", old."state", old."answerId") IS DISTINCT FROM (new."title", new."tags", new."categoryId", new."state", new."answerId")) EXECUTE FUNCTION "Thread_update_queue_f14c792b"();

CREATE OR REPLACE FUNCTION "ThreadNote_insert_thread_7c48dc93"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', new."threadId", ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE new."threadId" IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "ThreadNote_insert_thread_7c48dc93" AFTER INSERT ON "ThreadNote" FOR EACH ROW EXECUTE FUNCTION "ThreadNote_insert_thread_7c48dc93"();

CREATE OR REPLACE FUNCTION "ThreadNote_update_thread_63ea92ff"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', new."threadId", ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE new."threadId" IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "ThreadNote_update_thread_63ea92ff" AFTER UPDATE ON "ThreadNote" FOR EACH ROW EXECUTE FUNCTION "ThreadNote_update_thread_63ea92ff"();

CREATE OR REPLACE FUNCTION "ThreadNote_delete_thread_5472cf1f"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', old."threadId", ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE old."threadId" IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "ThreadNote_delete_thread_5472cf1f" AFTER DELETE ON "ThreadNote" FOR EACH ROW EXECUTE FUNCTION "ThreadNote_delete_thread_5472cf1f"();

CREATE OR REPLACE FUNCTION "ThreadNote_update_thread_left_18f2e25b"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', old."threadId", ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE old."threadId" IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "ThreadNote_update_thread_left_18f2e25b" AFTER UPDATE OF "threadId" ON "ThreadNote" FOR EACH ROW
  WHEN ((old."threadId") IS DISTINCT FROM (new."threadId")) EXECUTE FUNCTION "ThreadNote_update_thread_left_18f2e25b"();

CREATE OR REPLACE FUNCTION "Post_insert_thread_95b6172f"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', new."threadId", ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE new."threadId" IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "Post_insert_thread_95b6172f" AFTER INSERT ON "Post" FOR EACH ROW EXECUTE FUNCTION "Post_insert_thread_95b6172f"();

CREATE OR REPLACE FUNCTION "Post_update_thread_cdc0c997"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', new."threadId", ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE new."threadId" IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "Post_update_thread_cdc0c997" AFTER UPDATE ON "Post" FOR EACH ROW EXECUTE FUNCTION "Post_update_thread_cdc0c997"();

CREATE OR REPLACE FUNCTION "Post_delete_thread_fd9c3512"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', old."threadId", ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE old."threadId" IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "Post_delete_thread_fd9c3512" AFTER DELETE ON "Post" FOR EACH ROW EXECUTE FUNCTION "Post_delete_thread_fd9c3512"();

CREATE OR REPLACE FUNCTION "Post_update_thread_left_ebab1c64"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', old."threadId", ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE old."threadId" IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "Post_update_thread_left_ebab1c64" AFTER UPDATE OF "threadId" ON "Post" FOR EACH ROW
  WHEN ((old."threadId") IS DISTINCT FROM (new."threadId")) EXECUTE FUNCTION "Post_update_thread_left_ebab1c64"();

CREATE OR REPLACE FUNCTION "Post_update_list_6341e25d"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'list', (SELECT "Thread"."categoryId" FROM "Thread" WHERE "Thread"."id" = new."threadId"), ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE (SELECT "Thread"."categoryId" FROM "Thread" WHERE "Thread"."id" = new."threadId") IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "Post_update_list_6341e25d" AFTER UPDATE OF "id", "threadId", "authorId", "held", "heldFor", "removalId", "createdAt", "editedAt", "importedLikes", "disclosed", "isKept", "mentions", "submission", "replyToId", "sourceName", "sourceUrl", "licence", "rendering", "body", "html", "batch", "hiddenAt", "revealedAt", "revealedFromId" ON "Post" FOR EACH ROW EXECUTE FUNCTION "Post_update_list_6341e25d"();

CREATE OR REPLACE FUNCTION "Post_update_list_left_8331c8da"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'list', (SELECT "Thread"."categoryId" FROM "Thread" WHERE "Thread"."id" = old."threadId"), ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE (SELECT "Thread"."categoryId" FROM "Thread" WHERE "Thread"."id" = old."threadId") IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "Post_update_list_left_8331c8da" AFTER UPDATE OF "threadId" ON "Post" FOR EACH ROW
  WHEN ((old."threadId") IS DISTINCT FROM (new."threadId")) EXECUTE FUNCTION "Post_update_list_left_8331c8da"();

CREATE OR REPLACE FUNCTION "Post_update_queue_e12224c7"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "SearchChange" ("postId", "threadId", "title", "words")
    SELECT "SearchEntry"."postId", CASE WHEN (NOT "Post"."held" AND "Post"."removalId" IS NULL) THEN "Post"."threadId" END, "SearchEntry"."title", "SearchEntry"."words" FROM "Post" JOIN "SearchEntry" ON "SearchEntry"."postId" = "Post"."id" WHERE "Post"."id" = old."id"
    ON CONFLICT DO NOTHING;
  RETURN COALESCE(new, old);
END $$;
CREATE TRIGGER "Post_update_queue_e12224c7" BEFORE UPDATE OF "threadId", "held", "removalId" ON "Post" FOR EACH ROW
  WHEN ((old."threadId", old."held", old."removalId") IS DISTINCT FROM (new."threadId", new."held", new."removalId")) EXECUTE FUNCTION "Post_update_queue_e12224c7"();

CREATE OR REPLACE FUNCTION "Post_delete_queue_78538af2"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "SearchChange" ("postId", "threadId", "title", "words")
    SELECT "SearchEntry"."postId", CASE WHEN (NOT "Post"."held" AND "Post"."removalId" IS NULL) THEN "Post"."threadId" END, "SearchEntry"."title", "SearchEntry"."words" FROM "Post" JOIN "SearchEntry" ON "SearchEntry"."postId" = "Post"."id" WHERE "Post"."id" = old."id"
    ON CONFLICT DO NOTHING;
  RETURN COALESCE(new, old);
END $$;
CREATE TRIGGER "Post_delete_queue_78538af2" BEFORE DELETE ON "Post" FOR EACH ROW EXECUTE FUNCTION "Post_delete_queue_78538af2"();

CREATE OR REPLACE FUNCTION "SearchEntry_update_queue_c5b7de59"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "SearchChange" ("postId", "threadId", "title", "words")
    SELECT "SearchEntry"."postId", CASE WHEN (NOT "Post"."held" AND "Post"."removalId" IS NULL) THEN "Post"."threadId" END, "SearchEntry"."title", "SearchEntry"."words" FROM "Post" JOIN "SearchEntry" ON "SearchEntry"."postId" = "Post"."id" WHERE "Post"."id" = old."postId"
    ON CONFLICT DO NOTHING;
  RETURN COALESCE(new, old);
END $$;
CREATE TRIGGER "SearchEntry_update_queue_c5b7de59" BEFORE UPDATE ON "SearchEntry" FOR EACH ROW EXECUTE FUNCTION "SearchEntry_update_queue_c5b7de59"();

CREATE OR REPLACE FUNCTION "SearchEntry_delete_queue_06a441a7"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "SearchChange" ("postId", "threadId", "title", "words")
    SELECT "SearchEntry"."postId", CASE WHEN (NOT "Post"."held" AND "Post"."removalId" IS NULL) THEN "Post"."threadId" END, "SearchEntry"."title", "SearchEntry"."words" FROM "Post" JOIN "SearchEntry" ON "SearchEntry"."postId" = "Post"."id" WHERE "Post"."id" = old."postId"
    ON CONFLICT DO NOTHING;
  RETURN COALESCE(new, old);
END $$;
CREATE TRIGGER "SearchEntry_delete_queue_06a441a7" BEFORE DELETE ON "SearchEntry" FOR EACH ROW EXECUTE FUNCTION "SearchEntry_delete_queue_06a441a7"();

CREATE OR REPLACE FUNCTION "SearchEntry_insert_queue_8309022d"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "SearchChange" ("postId", "threadId", "title", "words")
    SELECT new."postId", NULL, '', '' WHERE TRUE
    ON CONFLICT DO NOTHING;
  RETURN NULL;
END $$;
CREATE TRIGGER "SearchEntry_insert_queue_8309022d" AFTER INSERT ON "SearchEntry" FOR EACH ROW EXECUTE FUNCTION "SearchEntry_insert_queue_8309022d"();

CREATE OR REPLACE FUNCTION "SearchChange_delete_postings_12873bc8"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'postings', 0, ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "SearchChange_delete_postings_12873bc8" AFTER DELETE ON "SearchChange" FOR EACH STATEMENT EXECUTE FUNCTION "SearchChange_delete_postings_12873bc8"();

CREATE OR REPLACE FUNCTION "RelatedThread_insert_thread_918ef6b3"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', new."threadId", ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE new."threadId" IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "RelatedThread_insert_thread_918ef6b3" AFTER INSERT ON "RelatedThread" FOR EACH ROW EXECUTE FUNCTION "RelatedThread_insert_thread_918ef6b3"();

CREATE OR REPLACE FUNCTION "RelatedThread_update_thread_69d5cf06"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', new."threadId", ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE new."threadId" IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "RelatedThread_update_thread_69d5cf06" AFTER UPDATE ON "RelatedThread" FOR EACH ROW EXECUTE FUNCTION "RelatedThread_update_thread_69d5cf06"();

CREATE OR REPLACE FUNCTION "RelatedThread_delete_thread_220dfc12"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', old."threadId", ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE old."threadId" IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "RelatedThread_delete_thread_220dfc12" AFTER DELETE ON "RelatedThread" FOR EACH ROW EXECUTE FUNCTION "RelatedThread_delete_thread_220dfc12"();

CREATE OR REPLACE FUNCTION "RelatedThread_update_thread_left_c175e07e"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', old."threadId", ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE old."threadId" IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "RelatedThread_update_thread_left_c175e07e" AFTER UPDATE OF "threadId" ON "RelatedThread" FOR EACH ROW
  WHEN ((old."threadId") IS DISTINCT FROM (new."threadId")) EXECUTE FUNCTION "RelatedThread_update_thread_left_c175e07e"();

CREATE OR REPLACE FUNCTION "ThreadTag_insert_list_e8870003"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'list', (SELECT "Thread"."categoryId" FROM "Thread" WHERE "Thread"."id" = new."threadId"), ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE (SELECT "Thread"."categoryId" FROM "Thread" WHERE "Thread"."id" = new."threadId") IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "ThreadTag_insert_list_e8870003" AFTER INSERT ON "ThreadTag" FOR EACH ROW EXECUTE FUNCTION "ThreadTag_insert_list_e8870003"();

CREATE OR REPLACE FUNCTION "ThreadTag_update_list_d6d4876b"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'list', (SELECT "Thread"."categoryId" FROM "Thread" WHERE "Thread"."id" = new."threadId"), ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE (SELECT "Thread"."categoryId" FROM "Thread" WHERE "Thread"."id" = new."threadId") IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "ThreadTag_update_list_d6d4876b" AFTER UPDATE ON "ThreadTag" FOR EACH ROW EXECUTE FUNCTION "ThreadTag_update_list_d6d4876b"();

CREATE OR REPLACE FUNCTION "ThreadTag_delete_list_32479c14"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'list', (SELECT "Thread"."categoryId" FROM "Thread" WHERE "Thread"."id" = old."threadId"), ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE (SELECT "Thread"."categoryId" FROM "Thread" WHERE "Thread"."id" = old."threadId") IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "ThreadTag_delete_list_32479c14" AFTER DELETE ON "ThreadTag" FOR EACH ROW EXECUTE FUNCTION "ThreadTag_delete_list_32479c14"();

CREATE OR REPLACE FUNCTION "ThreadTag_update_list_left_eda3931e"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'list', (SELECT "Thread"."categoryId" FROM "Thread" WHERE "Thread"."id" = old."threadId"), ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE (SELECT "Thread"."categoryId" FROM "Thread" WHERE "Thread"."id" = old."threadId") IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "ThreadTag_update_list_left_eda3931e" AFTER UPDATE OF "threadId" ON "ThreadTag" FOR EACH ROW
  WHEN ((old."threadId") IS DISTINCT FROM (new."threadId")) EXECUTE FUNCTION "ThreadTag_update_list_left_eda3931e"();

CREATE OR REPLACE FUNCTION "Poll_insert_thread_bce66612"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = new."postId"), ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = new."postId") IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "Poll_insert_thread_bce66612" AFTER INSERT ON "Poll" FOR EACH ROW EXECUTE FUNCTION "Poll_insert_thread_bce66612"();

CREATE OR REPLACE FUNCTION "Poll_update_thread_f5a7f252"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = new."postId"), ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = new."postId") IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "Poll_update_thread_f5a7f252" AFTER UPDATE ON "Poll" FOR EACH ROW EXECUTE FUNCTION "Poll_update_thread_f5a7f252"();

CREATE OR REPLACE FUNCTION "Poll_delete_thread_ebc7148a"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = old."postId"), ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = old."postId") IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "Poll_delete_thread_ebc7148a" AFTER DELETE ON "Poll" FOR EACH ROW EXECUTE FUNCTION "Poll_delete_thread_ebc7148a"();

CREATE OR REPLACE FUNCTION "Poll_update_thread_left_25ab64c8"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = old."postId"), ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = old."postId") IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "Poll_update_thread_left_25ab64c8" AFTER UPDATE OF "postId" ON "Poll" FOR EACH ROW
  WHEN ((old."postId") IS DISTINCT FROM (new."postId")) EXECUTE FUNCTION "Poll_update_thread_left_25ab64c8"();

CREATE OR REPLACE FUNCTION "PollOption_insert_thread_e092bab9"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', (SELECT (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = "Poll"."postId") FROM "Poll" WHERE "Poll"."postId" = new."postId"), ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE (SELECT (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = "Poll"."postId") FROM "Poll" WHERE "Poll"."postId" = new."postId") IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "PollOption_insert_thread_e092bab9" AFTER INSERT ON "PollOption" FOR EACH ROW EXECUTE FUNCTION "PollOption_insert_thread_e092bab9"();

CREATE OR REPLACE FUNCTION "PollOption_update_thread_10b6b790"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', (SELECT (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = "Poll"."postId") FROM "Poll" WHERE "Poll"."postId" = new."postId"), ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE (SELECT (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = "Poll"."postId") FROM "Poll" WHERE "Poll"."postId" = new."postId") IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "PollOption_update_thread_10b6b790" AFTER UPDATE ON "PollOption" FOR EACH ROW EXECUTE FUNCTION "PollOption_update_thread_10b6b790"();

CREATE OR REPLACE FUNCTION "PollOption_delete_thread_ee274262"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', (SELECT (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = "Poll"."postId") FROM "Poll" WHERE "Poll"."postId" = old."postId"), ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE (SELECT (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = "Poll"."postId") FROM "Poll" WHERE "Poll"."postId" = old."postId") IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "PollOption_delete_thread_ee274262" AFTER DELETE ON "PollOption" FOR EACH ROW EXECUTE FUNCTION "PollOption_delete_thread_ee274262"();

CREATE OR REPLACE FUNCTION "PollOption_update_thread_left_17fcaeba"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', (SELECT (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = "Poll"."postId") FROM "Poll" WHERE "Poll"."postId" = old."postId"), ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE (SELECT (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = "Poll"."postId") FROM "Poll" WHERE "Poll"."postId" = old."postId") IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "PollOption_update_thread_left_17fcaeba" AFTER UPDATE OF "postId" ON "PollOption" FOR EACH ROW
  WHEN ((old."postId") IS DISTINCT FROM (new."postId")) EXECUTE FUNCTION "PollOption_update_thread_left_17fcaeba"();

CREATE OR REPLACE FUNCTION "Vote_insert_thread_ee412bd4"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', (SELECT (SELECT (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = "Poll"."postId") FROM "Poll" WHERE "Poll"."postId" = "PollOption"."postId") FROM "PollOption" WHERE "PollOption"."id" = new."optionId"), ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE (SELECT (SELECT (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = "Poll"."postId") FROM "Poll" WHERE "Poll"."postId" = "PollOption"."postId") FROM "PollOption" WHERE "PollOption"."id" = new."optionId") IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "Vote_insert_thread_ee412bd4" AFTER INSERT ON "Vote" FOR EACH ROW EXECUTE FUNCTION "Vote_insert_thread_ee412bd4"();

CREATE OR REPLACE FUNCTION "Vote_update_thread_ab12def2"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', (SELECT (SELECT (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = "Poll"."postId") FROM "Poll" WHERE "Poll"."postId" = "PollOption"."postId") FROM "PollOption" WHERE "PollOption"."id" = new."optionId"), ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE (SELECT (SELECT (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = "Poll"."postId") FROM "Poll" WHERE "Poll"."postId" = "PollOption"."postId") FROM "PollOption" WHERE "PollOption"."id" = new."optionId") IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "Vote_update_thread_ab12def2" AFTER UPDATE ON "Vote" FOR EACH ROW EXECUTE FUNCTION "Vote_update_thread_ab12def2"();

CREATE OR REPLACE FUNCTION "Vote_delete_thread_8814584e"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', (SELECT (SELECT (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = "Poll"."postId") FROM "Poll" WHERE "Poll"."postId" = "PollOption"."postId") FROM "PollOption" WHERE "PollOption"."id" = old."optionId"), ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE (SELECT (SELECT (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = "Poll"."postId") FROM "Poll" WHERE "Poll"."postId" = "PollOption"."postId") FROM "PollOption" WHERE "PollOption"."id" = old."optionId") IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "Vote_delete_thread_8814584e" AFTER DELETE ON "Vote" FOR EACH ROW EXECUTE FUNCTION "Vote_delete_thread_8814584e"();

CREATE OR REPLACE FUNCTION "Vote_update_thread_left_b79bce1d"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', (SELECT (SELECT (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = "Poll"."postId") FROM "Poll" WHERE "Poll"."postId" = "PollOption"."postId") FROM "PollOption" WHERE "PollOption"."id" = old."optionId"), ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE (SELECT (SELECT (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = "Poll"."postId") FROM "Poll" WHERE "Poll"."postId" = "PollOption"."postId") FROM "PollOption" WHERE "PollOption"."id" = old."optionId") IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "Vote_update_thread_left_b79bce1d" AFTER UPDATE OF "optionId" ON "Vote" FOR EACH ROW
  WHEN ((old."optionId") IS DISTINCT FROM (new."optionId")) EXECUTE FUNCTION "Vote_update_thread_left_b79bce1d"();

CREATE OR REPLACE FUNCTION "Attachment_insert_thread_b3b54e4a"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = new."postId"), ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = new."postId") IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "Attachment_insert_thread_b3b54e4a" AFTER INSERT ON "Attachment" FOR EACH ROW EXECUTE FUNCTION "Attachment_insert_thread_b3b54e4a"();

CREATE OR REPLACE FUNCTION "Attachment_update_thread_c7c3991d"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = new."postId"), ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = new."postId") IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "Attachment_update_thread_c7c3991d" AFTER UPDATE ON "Attachment" FOR EACH ROW EXECUTE FUNCTION "Attachment_update_thread_c7c3991d"();

CREATE OR REPLACE FUNCTION "Attachment_delete_thread_88ddd139"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = old."postId"), ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = old."postId") IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "Attachment_delete_thread_88ddd139" AFTER DELETE ON "Attachment" FOR EACH ROW EXECUTE FUNCTION "Attachment_delete_thread_88ddd139"();

CREATE OR REPLACE FUNCTION "Attachment_update_thread_left_54e82802"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = old."postId"), ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = old."postId") IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "Attachment_update_thread_left_54e82802" AFTER UPDATE OF "postId" ON "Attachment" FOR EACH ROW
  WHEN ((old."postId") IS DISTINCT FROM (new."postId")) EXECUTE FUNCTION "Attachment_update_thread_left_54e82802"();
