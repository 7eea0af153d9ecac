-- A forum from 0.1 gets the defaults of a new one. Saving any setting used to store them all, so only
-- the audit log tells what its owner chose. Hiding the offer of these was a choice too.
UPDATE "Site" SET "settings" = replace("settings", '"limitNewcomers":false', '"limitNewcomers":true')
    WHERE "settings" NOT LIKE '%"hideOffers":true%' AND NOT EXISTS (
        SELECT 1 FROM "AuditEntry" WHERE "action" = 'settings.changed' AND "detail" LIKE '%limitNewcomers: %');

UPDATE "Site" SET "settings" = replace("settings", '"spamFilter":false', '"spamFilter":true')
    WHERE "settings" NOT LIKE '%"hideOffers":true%' AND NOT EXISTS (
        SELECT 1 FROM "AuditEntry" WHERE "action" = 'settings.changed' AND "detail" LIKE '%spamFilter: %');

UPDATE "Site" SET "settings" = replace("settings", '"hideReported":false', '"hideReported":true')
    WHERE "settings" NOT LIKE '%"hideOffers":true%' AND NOT EXISTS (
        SELECT 1 FROM "AuditEntry" WHERE "action" = 'settings.changed' AND "detail" LIKE '%hideReported: %');

UPDATE "Site" SET "settings" = replace("settings", '"auditAddressDays":0', '"auditAddressDays":180')
    WHERE "settings" NOT LIKE '%"hideOffers":true%' AND NOT EXISTS (
        SELECT 1 FROM "AuditEntry" WHERE "action" = 'settings.changed' AND "detail" LIKE '%auditAddressDays: %');

INSERT INTO "RolePermission" ("roleId", "permission")
    SELECT "id", 'members.invite' FROM "Role" WHERE "id" = 2
    AND NOT EXISTS (SELECT 1 FROM "RolePermission" WHERE "roleId" = 2 AND "permission" = 'members.invite')
    AND NOT EXISTS (SELECT 1 FROM "AuditEntry" WHERE "action" = 'role.edited' AND "detail" LIKE 'MODERATOR;%');

ALTER TABLE "Role" ADD COLUMN "isPublic" BOOLEAN NOT NULL DEFAULT false;

-- The built-in roles, and those that make their holders staff.
UPDATE "Role" SET "isPublic" = true WHERE "id" = 1 OR "id" IN (
    WITH RECURSIVE staff ("id") AS (
        SELECT "id" FROM "Role" WHERE "id" IN (2, 3) OR "id" <> 1 AND "id" IN (
            SELECT "roleId" FROM "RolePermission" WHERE "permission" IN (
                'posts.moderate', 'members.approve', 'members.suspend', 'members.list', 'members.edit', 'members.delete',
                'roles.manage', 'categories.manage', 'settings.manage', 'audit.read', 'backups.download'))
        UNION SELECT r."id" FROM "Role" r JOIN staff ON r."parentId" = staff."id")
    SELECT "id" FROM staff);

ALTER TABLE "ProfileValue" ADD COLUMN "isPublic" BOOLEAN NOT NULL DEFAULT false;

UPDATE "ProfileValue" SET "isPublic" = true WHERE "fieldId" IN (SELECT "id" FROM "ProfileField" WHERE "isPublic");

ALTER TABLE "Member" ADD COLUMN "profileAudience" TEXT NOT NULL DEFAULT 'everyone';

ALTER TABLE "Attachment" ADD COLUMN "needsLogin" BOOLEAN NOT NULL DEFAULT false;

UPDATE "Attachment" SET "needsLogin" = true
    WHERE "id" IN (SELECT "targetId" FROM "Imported" WHERE "kind" = 'mbox:attachment')
    AND (lower("name") LIKE '%.eml' OR lower("name") LIKE '%.vcf' OR lower("name") LIKE '%.ics');

ALTER TABLE "Webhook" ADD COLUMN "waitsUntil" DATETIME;
