CREATE TABLE "SentForm" (
    "key" TEXT NOT NULL PRIMARY KEY,
    "browser" TEXT NOT NULL,
    "sentAt" DATETIME NOT NULL,
    "response" TEXT,
    "expiresAt" DATETIME NOT NULL
);

CREATE INDEX "SentForm_browser_sentAt_idx" ON "SentForm"("browser", "sentAt");

CREATE TABLE "Draft" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "memberId" INTEGER NOT NULL,
    "path" TEXT NOT NULL,
    "state" TEXT NOT NULL,
    "fields" TEXT NOT NULL,
    "typedAt" REAL NOT NULL,
    "savedAt" DATETIME NOT NULL,
    CONSTRAINT "Draft_memberId_fkey" FOREIGN KEY ("memberId") REFERENCES "Member" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

CREATE INDEX "Draft_memberId_state_path_idx" ON "Draft"("memberId", "state", "path");
