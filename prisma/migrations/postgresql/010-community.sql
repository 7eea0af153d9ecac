ALTER TABLE "Category" ADD COLUMN "colour" TEXT NOT NULL DEFAULT '',
    ADD COLUMN "isHeading" BOOLEAN NOT NULL DEFAULT false,
    ADD COLUMN "parentId" INTEGER,
    ADD COLUMN "template" TEXT NOT NULL DEFAULT '';

ALTER TABLE "Member" ADD COLUMN "mailOfQueue" BOOLEAN NOT NULL DEFAULT true,
    ADD COLUMN "newcomerUntil" TIMESTAMP(3),
    ADD COLUMN "queueMailedAt" TIMESTAMP(3),
    ADD COLUMN "seenWelcome" TEXT NOT NULL DEFAULT '',
    ADD COLUMN "silenceReason" TEXT NOT NULL DEFAULT '',
    ADD COLUMN "silencedUntil" TIMESTAMP(3);

ALTER TABLE "Post" ADD COLUMN "heldFor" TEXT NOT NULL DEFAULT '';

ALTER TABLE "Removal" ADD COLUMN "spamAuthorId" INTEGER,
    ADD COLUMN "reason" TEXT NOT NULL DEFAULT '';

ALTER TABLE "Report" ADD COLUMN "guestEmail" TEXT,
    ADD COLUMN "kind" TEXT NOT NULL DEFAULT 'other';

ALTER TABLE "Thread" ADD COLUMN "slowMinutes" INTEGER NOT NULL DEFAULT 0;

CREATE TABLE "SiteText" (
    "name" TEXT NOT NULL,
    "body" TEXT NOT NULL,

    CONSTRAINT "SiteText_pkey" PRIMARY KEY ("name")
);

CREATE TABLE "StaffNote" (
    "id" SERIAL NOT NULL,
    "memberId" INTEGER NOT NULL,
    "authorId" INTEGER,
    "body" TEXT NOT NULL,
    "createdAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "StaffNote_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "Invitation" (
    "id" SERIAL NOT NULL,
    "hash" TEXT NOT NULL,
    "makerId" INTEGER NOT NULL,
    "email" TEXT,
    "roleIds" TEXT NOT NULL,
    "uses" INTEGER NOT NULL,
    "used" INTEGER NOT NULL DEFAULT 0,
    "createdAt" TIMESTAMP(3) NOT NULL,
    "expiresAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "Invitation_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "ProfileField" (
    "id" SERIAL NOT NULL,
    "name" TEXT NOT NULL,
    "kind" TEXT NOT NULL,
    "choices" TEXT NOT NULL,
    "isPublic" BOOLEAN NOT NULL,
    "atRegistration" TEXT NOT NULL,

    CONSTRAINT "ProfileField_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "ProfileValue" (
    "memberId" INTEGER NOT NULL,
    "fieldId" INTEGER NOT NULL,
    "value" TEXT NOT NULL,

    CONSTRAINT "ProfileValue_pkey" PRIMARY KEY ("memberId","fieldId")
);

CREATE TABLE "CategoryAncestor" (
    "categoryId" INTEGER NOT NULL,
    "distance" INTEGER NOT NULL,
    "ancestorId" INTEGER NOT NULL,

    CONSTRAINT "CategoryAncestor_pkey" PRIMARY KEY ("categoryId","distance")
);

CREATE TABLE "CategoryModerator" (
    "categoryId" INTEGER NOT NULL,
    "memberId" INTEGER NOT NULL,

    CONSTRAINT "CategoryModerator_pkey" PRIMARY KEY ("categoryId","memberId")
);

CREATE INDEX "StaffNote_memberId_idx" ON "StaffNote"("memberId");

CREATE INDEX "StaffNote_authorId_idx" ON "StaffNote"("authorId");

CREATE UNIQUE INDEX "Invitation_hash_key" ON "Invitation"("hash");

CREATE INDEX "Invitation_makerId_idx" ON "Invitation"("makerId");

CREATE INDEX "ProfileValue_fieldId_idx" ON "ProfileValue"("fieldId");

CREATE INDEX "CategoryModerator_memberId_idx" ON "CategoryModerator"("memberId");

ALTER TABLE "StaffNote" ADD CONSTRAINT "StaffNote_memberId_fkey" FOREIGN KEY ("memberId") REFERENCES "Member"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "StaffNote" ADD CONSTRAINT "StaffNote_authorId_fkey" FOREIGN KEY ("authorId") REFERENCES "Member"("id") ON DELETE SET NULL ON UPDATE CASCADE;

ALTER TABLE "Invitation" ADD CONSTRAINT "Invitation_makerId_fkey" FOREIGN KEY ("makerId") REFERENCES "Member"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "ProfileValue" ADD CONSTRAINT "ProfileValue_memberId_fkey" FOREIGN KEY ("memberId") REFERENCES "Member"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "ProfileValue" ADD CONSTRAINT "ProfileValue_fieldId_fkey" FOREIGN KEY ("fieldId") REFERENCES "ProfileField"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "CategoryModerator" ADD CONSTRAINT "CategoryModerator_categoryId_fkey" FOREIGN KEY ("categoryId") REFERENCES "Category"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "CategoryModerator" ADD CONSTRAINT "CategoryModerator_memberId_fkey" FOREIGN KEY ("memberId") REFERENCES "Member"("id") ON DELETE CASCADE ON UPDATE CASCADE;

CREATE INDEX "AuditEntry_addresses" ON "AuditEntry" ("createdAt") WHERE "address" <> '' AND "address" <> 'shell';

CREATE INDEX "Member_pending" ON "Member" ("id") WHERE "pending";

UPDATE "Removal" SET "spamAuthorId" = "spammerId" WHERE "spammerId" IS NOT NULL;

-- An account that has never posted is a newcomer, which matters only once the owner limits those.
UPDATE "Member" SET "newcomerUntil" = '8888-08-08'
    WHERE NOT EXISTS (SELECT 1 FROM "Post" WHERE "authorId" = "Member"."id" AND NOT "held" AND "removalId" IS NULL)
    AND NOT EXISTS (SELECT 1 FROM "MemberRole" WHERE "memberId" = "Member"."id" AND "roleId" <> 1);

DROP TRIGGER "touch_site" ON "Category";

CREATE TRIGGER "touch_site" AFTER INSERT OR DELETE OR UPDATE OF
    "name", "description", "position", "isPublic", "parentId", "isHeading", "colour", "template"
    ON "Category" FOR EACH ROW EXECUTE FUNCTION touch_site();

CREATE TRIGGER "touch_site" AFTER INSERT OR UPDATE OR DELETE ON "CategoryModerator" FOR EACH ROW EXECUTE FUNCTION touch_site();

CREATE TRIGGER "touch_site" AFTER INSERT OR UPDATE OR DELETE ON "SiteText" FOR EACH ROW EXECUTE FUNCTION touch_site();

CREATE TRIGGER "touch_site" AFTER INSERT OR UPDATE OR DELETE ON "ProfileField" FOR EACH ROW EXECUTE FUNCTION touch_site();
