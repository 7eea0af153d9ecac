-- From here on, `npm run migration` writes the triggers, from src/models/tables/.

DROP TRIGGER "Attachment_delete_touch_thread_of_file";
DROP TRIGGER "Attachment_insert_touch_thread_of_file";
DROP TRIGGER "Attachment_update_touch_thread_of_file";
DROP TRIGGER "CategoryGrant_delete_touch_site";
DROP TRIGGER "CategoryGrant_insert_touch_site";
DROP TRIGGER "CategoryGrant_update_touch_site";
DROP TRIGGER "CategoryModerator_delete_touch_site";
DROP TRIGGER "CategoryModerator_insert_touch_site";
DROP TRIGGER "CategoryModerator_update_touch_site";
DROP TRIGGER "Category_delete_touch_site";
DROP TRIGGER "Category_insert_touch_site";
DROP TRIGGER "Category_update_touch_list_of_category";
DROP TRIGGER "Category_update_touch_site";
DROP TRIGGER "MemberRole_delete_touch_staff";
DROP TRIGGER "MemberRole_insert_touch_staff";
DROP TRIGGER "Member_delete_touch_authors";
DROP TRIGGER "Member_update_touch_authors";
DROP TRIGGER "Member_update_touch_likers";
DROP TRIGGER "PollOption_delete_touch_thread_of_poll";
DROP TRIGGER "PollOption_insert_touch_thread_of_poll";
DROP TRIGGER "PollOption_update_touch_thread_of_poll";
DROP TRIGGER "Poll_delete_touch_thread_of_poll";
DROP TRIGGER "Poll_insert_touch_thread_of_poll";
DROP TRIGGER "Poll_update_touch_thread_of_poll";
DROP TRIGGER "Post_delete_queue_post";
DROP TRIGGER "Post_delete_touch_thread_of_post";
DROP TRIGGER "Post_insert_touch_thread_of_post";
DROP TRIGGER "Post_update_queue_post";
DROP TRIGGER "Post_update_touch_list_of_post";
DROP TRIGGER "Post_update_touch_thread_of_post";
DROP TRIGGER "ProfileField_delete_touch_site";
DROP TRIGGER "ProfileField_insert_touch_site";
DROP TRIGGER "ProfileField_update_touch_site";
DROP TRIGGER "RelatedThread_delete_touch_thread";
DROP TRIGGER "RelatedThread_insert_touch_thread";
DROP TRIGGER "Rewording_delete_touch_site";
DROP TRIGGER "Rewording_insert_touch_site";
DROP TRIGGER "Rewording_update_touch_site";
DROP TRIGGER "RolePermission_delete_touch_site";
DROP TRIGGER "RolePermission_insert_touch_site";
DROP TRIGGER "RolePermission_update_touch_site";
DROP TRIGGER "Role_delete_touch_site";
DROP TRIGGER "Role_insert_touch_site";
DROP TRIGGER "Role_update_touch_site";
DROP TRIGGER "SearchChange_delete_touch_postings";
DROP TRIGGER "SearchEntry_delete";
DROP TRIGGER "SearchEntry_delete_queue_post";
DROP TRIGGER "SearchEntry_insert";
DROP TRIGGER "SearchEntry_insert_queue_post";
DROP TRIGGER "SearchEntry_update";
DROP TRIGGER "SearchEntry_update_queue_post";
DROP TRIGGER "SiteText_delete_touch_site";
DROP TRIGGER "SiteText_insert_touch_site";
DROP TRIGGER "SiteText_update_touch_site";
DROP TRIGGER "Site_insert_touch_site";
DROP TRIGGER "Site_update_touch_site";
DROP TRIGGER "ThreadNote_delete_touch_thread_of_note";
DROP TRIGGER "ThreadNote_insert_touch_thread_of_note";
DROP TRIGGER "ThreadTag_delete_touch_list_of_tag";
DROP TRIGGER "ThreadTag_insert_touch_list_of_tag";
DROP TRIGGER "ThreadTag_update_touch_list_of_tag";
DROP TRIGGER "Thread_delete_count";
DROP TRIGGER "Thread_delete_touch_block_and_related";
DROP TRIGGER "Thread_delete_touch_thread_and_list";
DROP TRIGGER "Thread_insert_count";
DROP TRIGGER "Thread_insert_touch_block";
DROP TRIGGER "Thread_insert_touch_thread_and_list";
DROP TRIGGER "Thread_update_count";
DROP TRIGGER "Thread_update_touch_block";
DROP TRIGGER "Thread_update_touch_related";
DROP TRIGGER "Thread_update_touch_thread_and_list";
DROP TRIGGER "Vote_delete_touch_thread_of_vote";
DROP TRIGGER "Vote_insert_touch_thread_of_vote";
DROP TRIGGER "queue_post_insert";
DROP TRIGGER "touch_version_insert";
DROP VIEW "touch_version";
DROP VIEW "queue_post";

CREATE TRIGGER "Site_insert_site_9d6d8fa4" AFTER INSERT ON "Site" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, random() >> 32 WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "Site_update_site_e8a4867d" AFTER UPDATE OF "id", "settings" ON "Site" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, random() >> 32 WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "Site_delete_site_b8a83e8f" AFTER DELETE ON "Site" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, random() >> 32 WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "SiteText_insert_site_5a63e7bf" AFTER INSERT ON "SiteText" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, random() >> 32 WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "SiteText_update_site_989685aa" AFTER UPDATE ON "SiteText" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, random() >> 32 WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "SiteText_delete_site_3798c4eb" AFTER DELETE ON "SiteText" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, random() >> 32 WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "Rewording_insert_site_05a2e048" AFTER INSERT ON "Rewording" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, random() >> 32 WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "Rewording_update_site_e406e009" AFTER UPDATE ON "Rewording" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, random() >> 32 WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "Rewording_delete_site_32d30f23" AFTER DELETE ON "Rewording" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, random() >> 32 WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "Member_update_authors_386573e5" AFTER UPDATE OF "handle", "displayName", "iconVersion", "suspendedUntil" ON "Member"
  WHEN ((old."handle", old."displayName", old."iconVersion", old."suspendedUntil") IS DISTINCT FROM (new."handle", new."displayName", new."iconVersion", new."suspendedUntil")) BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'authors', 0, random() >> 32 WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "Member_delete_authors_b34b82c4" AFTER DELETE ON "Member" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'authors', 0, random() >> 32 WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "ProfileField_insert_site_e887d6e1" AFTER INSERT ON "ProfileField" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, random() >> 32 WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "ProfileField_update_site_87fe5151" AFTER UPDATE ON "ProfileField" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, random() >> 32 WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "ProfileField_delete_site_e5c5aa51" AFTER DELETE ON "ProfileField" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, random() >> 32 WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "Role_insert_site_8af756ca" AFTER INSERT ON "Role" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, random() >> 32 WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "Role_update_site_96100c97" AFTER UPDATE ON "Role" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, random() >> 32 WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "Role_delete_site_480d2f8e" AFTER DELETE ON "Role" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, random() >> 32 WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "RolePermission_insert_site_4498736a" AFTER INSERT ON "RolePermission" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, random() >> 32 WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "RolePermission_update_site_b44d7c34" AFTER UPDATE ON "RolePermission" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, random() >> 32 WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "RolePermission_delete_site_d3f820af" AFTER DELETE ON "RolePermission" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, random() >> 32 WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "MemberRole_insert_site_b373e5ac" AFTER INSERT ON "MemberRole"
  WHEN (new."roleId" <> 1) BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, random() >> 32 WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "MemberRole_update_site_ae3aae8a" AFTER UPDATE OF "memberId", "roleId" ON "MemberRole"
  WHEN (old."roleId" <> 1 OR new."roleId" <> 1) BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, random() >> 32 WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "MemberRole_delete_site_80bab536" AFTER DELETE ON "MemberRole"
  WHEN (old."roleId" <> 1) BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, random() >> 32 WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "Category_insert_list_51ce68ca" AFTER INSERT ON "Category" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'list', new."id", random() >> 32 WHERE new."id" IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "Category_update_list_09c9b370" AFTER UPDATE ON "Category" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'list', new."id", random() >> 32 WHERE new."id" IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "Category_delete_list_e38e7cbe" AFTER DELETE ON "Category" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'list', old."id", random() >> 32 WHERE old."id" IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "Category_insert_site_fdc2ec34" AFTER INSERT ON "Category" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, random() >> 32 WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "Category_update_site_3138e499" AFTER UPDATE OF "id", "name", "description", "position", "isPublic", "parentId", "isHeading", "colour", "template" ON "Category" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, random() >> 32 WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "Category_delete_site_7c713f02" AFTER DELETE ON "Category" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, random() >> 32 WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "CategoryModerator_insert_site_dbe7060c" AFTER INSERT ON "CategoryModerator" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, random() >> 32 WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "CategoryModerator_update_site_fdbdb7b1" AFTER UPDATE ON "CategoryModerator" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, random() >> 32 WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "CategoryModerator_delete_site_9a4dc78c" AFTER DELETE ON "CategoryModerator" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, random() >> 32 WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "CategoryGrant_insert_site_ca285ee5" AFTER INSERT ON "CategoryGrant" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, random() >> 32 WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "CategoryGrant_update_site_01e9e0a0" AFTER UPDATE ON "CategoryGrant" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, random() >> 32 WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "CategoryGrant_delete_site_0f20d62f" AFTER DELETE ON "CategoryGrant" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, random() >> 32 WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "Thread_insert_thread_95d5e07c" AFTER INSERT ON "Thread" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', new."id", random() >> 32 WHERE new."id" IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "Thread_update_thread_810e294a" AFTER UPDATE ON "Thread" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', new."id", random() >> 32 WHERE new."id" IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "Thread_delete_thread_dcfe130e" AFTER DELETE ON "Thread" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', old."id", random() >> 32 WHERE old."id" IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "Thread_insert_list_24d8b240" AFTER INSERT ON "Thread" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'list', new."categoryId", random() >> 32 WHERE new."categoryId" IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "Thread_update_list_36af0d21" AFTER UPDATE ON "Thread" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'list', new."categoryId", random() >> 32 WHERE new."categoryId" IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "Thread_delete_list_96e8ff9b" AFTER DELETE ON "Thread" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'list', old."categoryId", random() >> 32 WHERE old."categoryId" IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "Thread_update_list_left_c70cb8fe" AFTER UPDATE OF "categoryId" ON "Thread"
  WHEN ((old."categoryId") IS DISTINCT FROM (new."categoryId")) BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'list', old."categoryId", random() >> 32 WHERE old."categoryId" IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "Thread_insert_block_a1ad7708" AFTER INSERT ON "Thread" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'block', new."id" / 1024, random() >> 32 WHERE new."id" / 1024 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "Thread_update_block_19b94cad" AFTER UPDATE ON "Thread" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'block', new."id" / 1024, random() >> 32 WHERE new."id" / 1024 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "Thread_delete_block_a522e3c1" AFTER DELETE ON "Thread" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'block', old."id" / 1024, random() >> 32 WHERE old."id" / 1024 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "Thread_update_thread_2b0021c8" AFTER UPDATE OF "categoryId", "title", "tags", "state", "answerId" ON "Thread"
  WHEN ((old."title", old."tags", old."categoryId", old."state", old."answerId") IS DISTINCT FROM (new."title", new."tags", new."categoryId", new."state", new."answerId")) BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', "RelatedThread"."threadId", random() >> 32 FROM "RelatedThread" WHERE "RelatedThread"."relatedId" = new."id"
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "Thread_delete_thread_54b4d108" AFTER DELETE ON "Thread" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', "RelatedThread"."threadId", random() >> 32 FROM "RelatedThread" WHERE "RelatedThread"."relatedId" = old."id"
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "Thread_insert_count_06b18140" AFTER INSERT ON "Thread" BEGIN
  INSERT INTO "ThreadCount" ("pinned", "period", "categoryId", "threads")
    SELECT new."pinned", new."lastPostAt" >> 31, new."categoryId", 1 WHERE new."state" = 'visible' AND new."categoryId" IS NOT NULL
    ON CONFLICT ("pinned", "period", "categoryId") DO UPDATE SET "threads" = "ThreadCount"."threads" + 1 WHERE "ThreadCount"."threads" <> "ThreadCount"."threads" + 1;
END;

CREATE TRIGGER "Thread_update_count_9cfc2f57" AFTER UPDATE OF "categoryId", "pinned", "state", "lastPostAt" ON "Thread"
  WHEN ((old."state", old."categoryId", old."pinned", old."lastPostAt" >> 31) IS DISTINCT FROM (new."state", new."categoryId", new."pinned", new."lastPostAt" >> 31)) BEGIN
  INSERT INTO "ThreadCount" ("pinned", "period", "categoryId", "threads")
    SELECT old."pinned", old."lastPostAt" >> 31, old."categoryId", -1 WHERE old."state" = 'visible' AND old."categoryId" IS NOT NULL
    ON CONFLICT ("pinned", "period", "categoryId") DO UPDATE SET "threads" = "ThreadCount"."threads" + -1 WHERE "ThreadCount"."threads" <> "ThreadCount"."threads" + -1;
  INSERT INTO "ThreadCount" ("pinned", "period", "categoryId", "threads")
    SELECT new."pinned", new."lastPostAt" >> 31, new."categoryId", 1 WHERE new."state" = 'visible' AND new."categoryId" IS NOT NULL
    ON CONFLICT ("pinned", "period", "categoryId") DO UPDATE SET "threads" = "ThreadCount"."threads" + 1 WHERE "ThreadCount"."threads" <> "ThreadCount"."threads" + 1;
END;

CREATE TRIGGER "Thread_delete_count_02f8e057" AFTER DELETE ON "Thread" BEGIN
  INSERT INTO "ThreadCount" ("pinned", "period", "categoryId", "threads")
    SELECT old."pinned", old."lastPostAt" >> 31, old."categoryId", -1 WHERE old."state" = 'visible' AND old."categoryId" IS NOT NULL
    ON CONFLICT ("pinned", "period", "categoryId") DO UPDATE SET "threads" = "ThreadCount"."threads" + -1 WHERE "ThreadCount"."threads" <> "ThreadCount"."threads" + -1;
END;

CREATE TRIGGER "Thread_insert_queue_f309abe1" AFTER INSERT ON "Thread" BEGIN
  INSERT INTO "RelatedQueue" ("threadId", "isNew")
    SELECT new."id", TRUE WHERE TRUE
    ON CONFLICT ("threadId") DO UPDATE SET "isNew" = TRUE WHERE "RelatedQueue"."isNew" <> TRUE;
END;

CREATE TRIGGER "Thread_update_queue_d93e3a8c" AFTER UPDATE OF "categoryId", "title", "tags", "state", "answerId" ON "Thread"
  WHEN ((old."title", old."tags", old."categoryId", old."state", old."answerId") IS DISTINCT FROM (new."title", new."tags", new."categoryId", new."state", new."answerId")) BEGIN
  INSERT INTO "RelatedQueue" ("threadId", "isNew")
    SELECT new."id", TRUE WHERE TRUE
    ON CONFLICT ("threadId") DO UPDATE SET "isNew" = TRUE WHERE "RelatedQueue"."isNew" <> TRUE;
END;

CREATE TRIGGER "ThreadNote_insert_thread_2a2b0c75" AFTER INSERT ON "ThreadNote" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', new."threadId", random() >> 32 WHERE new."threadId" IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "ThreadNote_update_thread_8b31532a" AFTER UPDATE ON "ThreadNote" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', new."threadId", random() >> 32 WHERE new."threadId" IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "ThreadNote_delete_thread_9e50c4c1" AFTER DELETE ON "ThreadNote" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', old."threadId", random() >> 32 WHERE old."threadId" IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "ThreadNote_update_thread_left_09e39c49" AFTER UPDATE OF "threadId" ON "ThreadNote"
  WHEN ((old."threadId") IS DISTINCT FROM (new."threadId")) BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', old."threadId", random() >> 32 WHERE old."threadId" IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "Post_insert_thread_61f64904" AFTER INSERT ON "Post" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', new."threadId", random() >> 32 WHERE new."threadId" IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "Post_update_thread_4aaab3fd" AFTER UPDATE ON "Post" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', new."threadId", random() >> 32 WHERE new."threadId" IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "Post_delete_thread_2c80f373" AFTER DELETE ON "Post" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', old."threadId", random() >> 32 WHERE old."threadId" IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "Post_update_thread_left_2a2377ac" AFTER UPDATE OF "threadId" ON "Post"
  WHEN ((old."threadId") IS DISTINCT FROM (new."threadId")) BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', old."threadId", random() >> 32 WHERE old."threadId" IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "Post_update_list_5b119fa7" AFTER UPDATE OF "id", "threadId", "authorId", "held", "heldFor", "removalId", "createdAt", "editedAt", "importedLikes", "disclosed", "isKept", "mentions", "submission", "replyToId", "sourceName", "sourceUrl", "licence", "rendering", "body", "html", "batch", "hiddenAt", "revealedAt", "revealedFromId" ON "Post" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'list', (SELECT "Thread"."categoryId" FROM "Thread" WHERE "Thread"."id" = new."threadId"), random() >> 32 WHERE (SELECT "Thread"."categoryId" FROM "Thread" WHERE "Thread"."id" = new."threadId") IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "Post_update_list_left_840ae18f" AFTER UPDATE OF "threadId" ON "Post"
  WHEN ((old."threadId") IS DISTINCT FROM (new."threadId")) BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'list', (SELECT "Thread"."categoryId" FROM "Thread" WHERE "Thread"."id" = old."threadId"), random() >> 32 WHERE (SELECT "Thread"."categoryId" FROM "Thread" WHERE "Thread"."id" = old."threadId") IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "Post_update_queue_e3cb1164" BEFORE UPDATE OF "threadId", "held", "removalId" ON "Post"
  WHEN ((old."threadId", old."held", old."removalId") IS DISTINCT FROM (new."threadId", new."held", new."removalId")) BEGIN
  INSERT INTO "SearchChange" ("postId", "threadId", "title", "words")
    SELECT "SearchEntry"."postId", CASE WHEN (NOT "Post"."held" AND "Post"."removalId" IS NULL) THEN "Post"."threadId" END, "SearchEntry"."title", "SearchEntry"."words" FROM "Post" JOIN "SearchEntry" ON "SearchEntry"."postId" = "Post"."id" WHERE "Post"."id" = old."id"
    ON CONFLICT DO NOTHING;
END;

CREATE TRIGGER "Post_delete_queue_ac254762" BEFORE DELETE ON "Post" BEGIN
  INSERT INTO "SearchChange" ("postId", "threadId", "title", "words")
    SELECT "SearchEntry"."postId", CASE WHEN (NOT "Post"."held" AND "Post"."removalId" IS NULL) THEN "Post"."threadId" END, "SearchEntry"."title", "SearchEntry"."words" FROM "Post" JOIN "SearchEntry" ON "SearchEntry"."postId" = "Post"."id" WHERE "Post"."id" = old."id"
    ON CONFLICT DO NOTHING;
END;

CREATE TRIGGER "SearchEntry_update_queue_01c46432" BEFORE UPDATE ON "SearchEntry" BEGIN
  INSERT INTO "SearchChange" ("postId", "threadId", "title", "words")
    SELECT "SearchEntry"."postId", CASE WHEN (NOT "Post"."held" AND "Post"."removalId" IS NULL) THEN "Post"."threadId" END, "SearchEntry"."title", "SearchEntry"."words" FROM "Post" JOIN "SearchEntry" ON "SearchEntry"."postId" = "Post"."id" WHERE "Post"."id" = old."postId"
    ON CONFLICT DO NOTHING;
END;

CREATE TRIGGER "SearchEntry_delete_queue_63287b9b" BEFORE DELETE ON "SearchEntry" BEGIN
  INSERT INTO "SearchChange" ("postId", "threadId", "title", "words")
    SELECT "SearchEntry"."postId", CASE WHEN (NOT "Post"."held" AND "Post"."removalId" IS NULL) THEN "Post"."threadId" END, "SearchEntry"."title", "SearchEntry"."words" FROM "Post" JOIN "SearchEntry" ON "SearchEntry"."postId" = "Post"."id" WHERE "Post"."id" = old."postId"
    ON CONFLICT DO NOTHING;
END;

CREATE TRIGGER "SearchEntry_insert_queue_846180f4" AFTER INSERT ON "SearchEntry" BEGIN
  INSERT INTO "SearchChange" ("postId", "threadId", "title", "words")
    SELECT new."postId", NULL, '', '' WHERE TRUE
    ON CONFLICT DO NOTHING;
END;

CREATE TRIGGER "SearchEntry_insert_SearchIndex_821adc28" AFTER INSERT ON "SearchEntry" BEGIN
  INSERT INTO "SearchIndex" (rowid, "words")
    SELECT new."postId", new."title" || new."words" WHERE new."title" || new."words" <> '';
END;

CREATE TRIGGER "SearchEntry_update_SearchIndex_93619cb6" AFTER UPDATE ON "SearchEntry" BEGIN
  INSERT INTO "SearchIndex" ("SearchIndex", rowid, "words")
    SELECT 'delete', old."postId", old."title" || old."words" WHERE old."title" || old."words" <> '';
  INSERT INTO "SearchIndex" (rowid, "words")
    SELECT new."postId", new."title" || new."words" WHERE new."title" || new."words" <> '';
END;

CREATE TRIGGER "SearchEntry_delete_SearchIndex_9526c1e1" AFTER DELETE ON "SearchEntry" BEGIN
  INSERT INTO "SearchIndex" ("SearchIndex", rowid, "words")
    SELECT 'delete', old."postId", old."title" || old."words" WHERE old."title" || old."words" <> '';
END;

CREATE TRIGGER "SearchEntry_insert_TitleIndex_f0689d12" AFTER INSERT ON "SearchEntry" BEGIN
  INSERT INTO "TitleIndex" (rowid, "words")
    SELECT new."postId", new."title" WHERE new."title" <> '';
END;

CREATE TRIGGER "SearchEntry_update_TitleIndex_982cdac0" AFTER UPDATE ON "SearchEntry" BEGIN
  INSERT INTO "TitleIndex" ("TitleIndex", rowid, "words")
    SELECT 'delete', old."postId", old."title" WHERE old."title" <> '';
  INSERT INTO "TitleIndex" (rowid, "words")
    SELECT new."postId", new."title" WHERE new."title" <> '';
END;

CREATE TRIGGER "SearchEntry_delete_TitleIndex_01ededb8" AFTER DELETE ON "SearchEntry" BEGIN
  INSERT INTO "TitleIndex" ("TitleIndex", rowid, "words")
    SELECT 'delete', old."postId", old."title" WHERE old."title" <> '';
END;

CREATE TRIGGER "SearchChange_delete_postings_1d8615b1" AFTER DELETE ON "SearchChange" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'postings', 0, random() >> 32 WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "RelatedThread_insert_thread_a44af1c1" AFTER INSERT ON "RelatedThread" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', new."threadId", random() >> 32 WHERE new."threadId" IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "RelatedThread_update_thread_4c4baa6b" AFTER UPDATE ON "RelatedThread" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', new."threadId", random() >> 32 WHERE new."threadId" IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "RelatedThread_delete_thread_091fb9b0" AFTER DELETE ON "RelatedThread" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', old."threadId", random() >> 32 WHERE old."threadId" IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "RelatedThread_update_thread_left_14a5d398" AFTER UPDATE OF "threadId" ON "RelatedThread"
  WHEN ((old."threadId") IS DISTINCT FROM (new."threadId")) BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', old."threadId", random() >> 32 WHERE old."threadId" IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "ThreadTag_insert_list_ad9937a2" AFTER INSERT ON "ThreadTag" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'list', (SELECT "Thread"."categoryId" FROM "Thread" WHERE "Thread"."id" = new."threadId"), random() >> 32 WHERE (SELECT "Thread"."categoryId" FROM "Thread" WHERE "Thread"."id" = new."threadId") IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "ThreadTag_update_list_929419ba" AFTER UPDATE ON "ThreadTag" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'list', (SELECT "Thread"."categoryId" FROM "Thread" WHERE "Thread"."id" = new."threadId"), random() >> 32 WHERE (SELECT "Thread"."categoryId" FROM "Thread" WHERE "Thread"."id" = new."threadId") IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "ThreadTag_delete_list_4251af2b" AFTER DELETE ON "ThreadTag" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'list', (SELECT "Thread"."categoryId" FROM "Thread" WHERE "Thread"."id" = old."threadId"), random() >> 32 WHERE (SELECT "Thread"."categoryId" FROM "Thread" WHERE "Thread"."id" = old."threadId") IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "ThreadTag_update_list_left_5df3a20a" AFTER UPDATE OF "threadId" ON "ThreadTag"
  WHEN ((old."threadId") IS DISTINCT FROM (new."threadId")) BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'list', (SELECT "Thread"."categoryId" FROM "Thread" WHERE "Thread"."id" = old."threadId"), random() >> 32 WHERE (SELECT "Thread"."categoryId" FROM "Thread" WHERE "Thread"."id" = old."threadId") IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "Poll_insert_thread_fbe82c74" AFTER INSERT ON "Poll" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = new."postId"), random() >> 32 WHERE (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = new."postId") IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "Poll_update_thread_111e4cb6" AFTER UPDATE ON "Poll" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = new."postId"), random() >> 32 WHERE (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = new."postId") IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "Poll_delete_thread_01335ec2" AFTER DELETE ON "Poll" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = old."postId"), random() >> 32 WHERE (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = old."postId") IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "Poll_update_thread_left_65c6b4ac" AFTER UPDATE OF "postId" ON "Poll"
  WHEN ((old."postId") IS DISTINCT FROM (new."postId")) BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = old."postId"), random() >> 32 WHERE (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = old."postId") IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "PollOption_insert_thread_37fadb3d" AFTER INSERT ON "PollOption" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', (SELECT (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = "Poll"."postId") FROM "Poll" WHERE "Poll"."postId" = new."postId"), random() >> 32 WHERE (SELECT (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = "Poll"."postId") FROM "Poll" WHERE "Poll"."postId" = new."postId") IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "PollOption_update_thread_99df5a41" AFTER UPDATE ON "PollOption" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', (SELECT (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = "Poll"."postId") FROM "Poll" WHERE "Poll"."postId" = new."postId"), random() >> 32 WHERE (SELECT (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = "Poll"."postId") FROM "Poll" WHERE "Poll"."postId" = new."postId") IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "PollOption_delete_thread_8c9189f4" AFTER DELETE ON "PollOption" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', (SELECT (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = "Poll"."postId") FROM "Poll" WHERE "Poll"."postId" = old."postId"), random() >> 32 WHERE (SELECT (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = "Poll"."postId") FROM "Poll" WHERE "Poll"."postId" = old."postId") IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "PollOption_update_thread_left_2c79aa66" AFTER UPDATE OF "postId" ON "PollOption"
  WHEN ((old."postId") IS DISTINCT FROM (new."postId")) BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', (SELECT (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = "Poll"."postId") FROM "Poll" WHERE "Poll"."postId" = old."postId"), random() >> 32 WHERE (SELECT (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = "Poll"."postId") FROM "Poll" WHERE "Poll"."postId" = old."postId") IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "Vote_insert_thread_718449e2" AFTER INSERT ON "Vote" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', (SELECT (SELECT (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = "Poll"."postId") FROM "Poll" WHERE "Poll"."postId" = "PollOption"."postId") FROM "PollOption" WHERE "PollOption"."id" = new."optionId"), random() >> 32 WHERE (SELECT (SELECT (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = "Poll"."postId") FROM "Poll" WHERE "Poll"."postId" = "PollOption"."postId") FROM "PollOption" WHERE "PollOption"."id" = new."optionId") IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "Vote_update_thread_96c5c9a5" AFTER UPDATE ON "Vote" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', (SELECT (SELECT (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = "Poll"."postId") FROM "Poll" WHERE "Poll"."postId" = "PollOption"."postId") FROM "PollOption" WHERE "PollOption"."id" = new."optionId"), random() >> 32 WHERE (SELECT (SELECT (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = "Poll"."postId") FROM "Poll" WHERE "Poll"."postId" = "PollOption"."postId") FROM "PollOption" WHERE "PollOption"."id" = new."optionId") IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "Vote_delete_thread_22d6e79f" AFTER DELETE ON "Vote" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', (SELECT (SELECT (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = "Poll"."postId") FROM "Poll" WHERE "Poll"."postId" = "PollOption"."postId") FROM "PollOption" WHERE "PollOption"."id" = old."optionId"), random() >> 32 WHERE (SELECT (SELECT (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = "Poll"."postId") FROM "Poll" WHERE "Poll"."postId" = "PollOption"."postId") FROM "PollOption" WHERE "PollOption"."id" = old."optionId") IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "Vote_update_thread_left_b4fa9702" AFTER UPDATE OF "optionId" ON "Vote"
  WHEN ((old."optionId") IS DISTINCT FROM (new."optionId")) BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', (SELECT (SELECT (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = "Poll"."postId") FROM "Poll" WHERE "Poll"."postId" = "PollOption"."postId") FROM "PollOption" WHERE "PollOption"."id" = old."optionId"), random() >> 32 WHERE (SELECT (SELECT (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = "Poll"."postId") FROM "Poll" WHERE "Poll"."postId" = "PollOption"."postId") FROM "PollOption" WHERE "PollOption"."id" = old."optionId") IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "Attachment_insert_thread_66b86a8a" AFTER INSERT ON "Attachment" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = new."postId"), random() >> 32 WHERE (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = new."postId") IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "Attachment_update_thread_8509b873" AFTER UPDATE ON "Attachment" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = new."postId"), random() >> 32 WHERE (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = new."postId") IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "Attachment_delete_thread_ea6bc563" AFTER DELETE ON "Attachment" BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = old."postId"), random() >> 32 WHERE (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = old."postId") IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "Attachment_update_thread_left_3a6c38f3" AFTER UPDATE OF "postId" ON "Attachment"
  WHEN ((old."postId") IS DISTINCT FROM (new."postId")) BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'thread', (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = old."postId"), random() >> 32 WHERE (SELECT "Post"."threadId" FROM "Post" WHERE "Post"."id" = old."postId") IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;
