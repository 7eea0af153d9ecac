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
