CREATE TABLE "Job" (
    "id" SERIAL NOT NULL,
    "kind" TEXT NOT NULL,
    "actorId" INTEGER,
    "createdAt" TIMESTAMP(3) NOT NULL,
    "done" INTEGER NOT NULL,
    "total" INTEGER NOT NULL,
    "hides" TEXT NOT NULL,
    "details" TEXT NOT NULL,
    "lists" TEXT NOT NULL,

    CONSTRAINT "Job_pkey" PRIMARY KEY ("id")
);

ALTER TABLE "Thread" ADD COLUMN "isRenumbering" BOOLEAN NOT NULL DEFAULT false;

CREATE INDEX "Report_reporterId_idx" ON "Report"("reporterId");

CREATE INDEX "Removal_byId_idx" ON "Removal"("byId");

CREATE OR REPLACE FUNCTION "Job_insert_site_7fc2027e"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "Job_insert_site_7fc2027e" AFTER INSERT ON "Job" FOR EACH ROW
  WHEN (new."hides" <> '{}') EXECUTE FUNCTION "Job_insert_site_7fc2027e"();

CREATE OR REPLACE FUNCTION "Job_delete_site_6cdd7eec"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO "Version" ("kind", "id", "value")
    SELECT 'site', 0, ('x' || left(md5(txid_current() || statement_timestamp()::text), 8))::bit(32)::int WHERE 0 IS NOT NULL
    ON CONFLICT ("kind", "id") DO UPDATE SET "value" = excluded."value" WHERE "Version"."value" <> excluded."value";
  RETURN NULL;
END $$;
CREATE TRIGGER "Job_delete_site_6cdd7eec" AFTER DELETE ON "Job" FOR EACH ROW
  WHEN (old."hides" <> '{}') EXECUTE FUNCTION "Job_delete_site_6cdd7eec"();
