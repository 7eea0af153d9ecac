ALTER TABLE "Member" RENAME COLUMN "lockedUntil" TO "suspendedUntil";
ALTER TABLE "Member" RENAME COLUMN "lockReason" TO "suspensionReason";
ALTER TABLE "Removal" RENAME COLUMN "priorLockedUntil" TO "priorSuspendedUntil";
ALTER TABLE "Removal" RENAME COLUMN "priorLockReason" TO "priorSuspensionReason";
