ALTER TABLE "Member" ADD COLUMN "pendingEmail" TEXT;
ALTER TABLE "Member" ADD COLUMN "loggedInAt" DATETIME;

UPDATE "Member" SET "pendingEmail" = (
  SELECT max("recipient") FROM "Token"
  WHERE "memberId" = "Member"."id" AND "purpose" = 'address' AND "recipient" <> coalesce("Member"."email", '')
) WHERE "id" IN (SELECT "memberId" FROM "Token" WHERE "purpose" = 'address');

-- Nothing lapses at the upgrade itself.
UPDATE "Member" SET "loggedInAt" = unixepoch() * 1000 WHERE "id" IN (
  SELECT "memberId" FROM "PersonalToken" UNION SELECT "memberId" FROM "FeedToken"
  UNION SELECT "memberId" FROM "ReplyKey" UNION SELECT "memberId" FROM "Device"
);
