ALTER TABLE "Member" ADD COLUMN "pendingEmail" TEXT;
ALTER TABLE "Member" ADD COLUMN "loggedInAt" TIMESTAMP(3);

UPDATE "Member" SET "pendingEmail" = (
  SELECT max("recipient") FROM "Token"
  WHERE "memberId" = "Member"."id" AND "purpose" = 'address' AND "recipient" <> coalesce("Member"."email", '')
) WHERE "id" IN (SELECT "memberId" FROM "Token" WHERE "purpose" = 'address');

-- Nothing lapses at the upgrade itself.
UPDATE "Member" SET "loggedInAt" = now() AT TIME ZONE 'UTC' WHERE "id" IN (
  SELECT "memberId" FROM "PersonalToken" UNION SELECT "memberId" FROM "FeedToken"
  UNION SELECT "memberId" FROM "ReplyKey" UNION SELECT "memberId" FROM "Device"
);
