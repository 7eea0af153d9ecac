CREATE TABLE "Job" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "kind" TEXT NOT NULL,
    "actorId" INTEGER,
    "createdAt" DATETIME NOT NULL,
    "done" INTEGER NOT NULL,
    "total" INTEGER NOT NULL,
    "hides" TEXT NOT NULL,
    "details" TEXT NOT NULL,
    "lists" TEXT NOT NULL
);

ALTER TABLE "Thread" ADD COLUMN "isRenumbering" BOOLEAN NOT NULL DEFAULT false;

CREATE INDEX "Report_reporterId_idx" ON "Report"("reporterId");

CREATE INDEX "Removal_byId_idx" ON "Removal"("byId");

CREATE TRIGGER "Job_insert_site_eed57cdd" AFTER INSERT ON "Job"
  WHEN (new."hides" <> '{}') BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, random() >> 32 WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;

CREATE TRIGGER "Job_delete_site_b2c37284" AFTER DELETE ON "Job"
  WHEN (old."hides" <> '{}') BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, random() >> 32 WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
END;
