CREATE TABLE "Site" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "version" INTEGER NOT NULL DEFAULT 1,
    "stamp" INTEGER NOT NULL DEFAULT 1,
    "settings" TEXT NOT NULL DEFAULT '{}',
    "rendering" TEXT NOT NULL DEFAULT ''
);

CREATE TABLE "Logo" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "png" BLOB NOT NULL
);

CREATE TABLE "Member" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "email" TEXT,
    "handle" TEXT NOT NULL,
    "loginName" TEXT,
    "displayName" TEXT NOT NULL,
    "iconVersion" TEXT,
    "nameKey" TEXT NOT NULL,
    "createdAt" DATETIME NOT NULL,
    "emailConfirmed" BOOLEAN NOT NULL DEFAULT false,
    "phone" TEXT,
    "hasSecondFactor" BOOLEAN NOT NULL DEFAULT false,
    "language" TEXT,
    "timeZone" TEXT,
    "mailLevel" TEXT NOT NULL DEFAULT 'all',
    "readAllAt" DATETIME,
    "pending" BOOLEAN NOT NULL DEFAULT false,
    "disabled" BOOLEAN NOT NULL DEFAULT false,
    "lockedUntil" DATETIME,
    "lockReason" TEXT NOT NULL DEFAULT '',
    "expiresAt" DATETIME,
    "passwordExpired" BOOLEAN NOT NULL DEFAULT false
);

CREATE TABLE "Password" (
    "memberId" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "hash" TEXT NOT NULL,
    CONSTRAINT "Password_memberId_fkey" FOREIGN KEY ("memberId") REFERENCES "Member" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

CREATE TABLE "Icon" (
    "memberId" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "jpeg" BLOB NOT NULL,
    CONSTRAINT "Icon_memberId_fkey" FOREIGN KEY ("memberId") REFERENCES "Member" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

CREATE TABLE "Device" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "memberId" INTEGER NOT NULL,
    "userAgent" TEXT NOT NULL,
    "address" TEXT NOT NULL,
    "createdAt" DATETIME NOT NULL,
    "usedAt" DATETIME NOT NULL,
    "rememberHash" TEXT,
    "rememberedUntil" DATETIME,
    CONSTRAINT "Device_memberId_fkey" FOREIGN KEY ("memberId") REFERENCES "Member" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

CREATE TABLE "ApiLogin" (
    "deviceId" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "familyHash" TEXT NOT NULL,
    "secretHash" TEXT NOT NULL,
    "expiresAt" DATETIME NOT NULL,
    CONSTRAINT "ApiLogin_deviceId_fkey" FOREIGN KEY ("deviceId") REFERENCES "Device" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

CREATE TABLE "PersonalToken" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "memberId" INTEGER NOT NULL,
    "name" TEXT NOT NULL,
    "hash" TEXT NOT NULL,
    "canWrite" BOOLEAN NOT NULL,
    "createdAt" DATETIME NOT NULL,
    "expiresAt" DATETIME,
    "usedAt" DATETIME,
    CONSTRAINT "PersonalToken_memberId_fkey" FOREIGN KEY ("memberId") REFERENCES "Member" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

CREATE TABLE "Receipt" (
    "memberId" INTEGER NOT NULL,
    "key" TEXT NOT NULL,
    "request" TEXT NOT NULL,
    "targetId" INTEGER NOT NULL,
    "expiresAt" DATETIME NOT NULL,

    PRIMARY KEY ("memberId", "key"),
    CONSTRAINT "Receipt_memberId_fkey" FOREIGN KEY ("memberId") REFERENCES "Member" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

CREATE TABLE "Session" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "deviceId" INTEGER,
    "data" TEXT NOT NULL,
    "usedAt" DATETIME NOT NULL,
    "expiresAt" DATETIME NOT NULL,
    "endsAt" DATETIME NOT NULL,
    CONSTRAINT "Session_deviceId_fkey" FOREIGN KEY ("deviceId") REFERENCES "Device" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

CREATE TABLE "Token" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "purpose" TEXT NOT NULL,
    "memberId" INTEGER,
    "recipient" TEXT NOT NULL DEFAULT '',
    "codeHash" TEXT,
    "tries" INTEGER NOT NULL DEFAULT 0,
    "expiresAt" DATETIME NOT NULL,
    CONSTRAINT "Token_memberId_fkey" FOREIGN KEY ("memberId") REFERENCES "Member" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

CREATE TABLE "Failure" (
    "key" TEXT NOT NULL PRIMARY KEY,
    "count" INTEGER NOT NULL,
    "lastAt" DATETIME NOT NULL
);

CREATE TABLE "SecondFactor" (
    "memberId" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "secret" TEXT NOT NULL,
    "lastStep" INTEGER NOT NULL,
    CONSTRAINT "SecondFactor_memberId_fkey" FOREIGN KEY ("memberId") REFERENCES "Member" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

CREATE TABLE "RecoveryCode" (
    "memberId" INTEGER NOT NULL,
    "hash" TEXT NOT NULL,

    PRIMARY KEY ("memberId", "hash"),
    CONSTRAINT "RecoveryCode_memberId_fkey" FOREIGN KEY ("memberId") REFERENCES "Member" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

CREATE TABLE "Passkey" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "memberId" INTEGER NOT NULL,
    "credentialId" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "publicKey" BLOB NOT NULL,
    "counter" BIGINT NOT NULL,
    "createdAt" DATETIME NOT NULL,
    "usedAt" DATETIME,
    CONSTRAINT "Passkey_memberId_fkey" FOREIGN KEY ("memberId") REFERENCES "Member" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

CREATE TABLE "Identity" (
    "issuer" TEXT NOT NULL,
    "subject" TEXT NOT NULL,
    "memberId" INTEGER NOT NULL,

    PRIMARY KEY ("issuer", "subject"),
    CONSTRAINT "Identity_memberId_fkey" FOREIGN KEY ("memberId") REFERENCES "Member" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

CREATE TABLE "Outbox" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "channel" TEXT NOT NULL,
    "recipient" TEXT NOT NULL,
    "content" TEXT NOT NULL,
    "createdAt" DATETIME NOT NULL,
    "dueAt" DATETIME,
    "expiresAt" DATETIME,
    "attempts" INTEGER NOT NULL DEFAULT 0,
    "lastError" TEXT NOT NULL DEFAULT ''
);

CREATE TABLE "Role" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "name" TEXT NOT NULL,
    "parentId" INTEGER,
    CONSTRAINT "Role_parentId_fkey" FOREIGN KEY ("parentId") REFERENCES "Role" ("id") ON DELETE SET NULL ON UPDATE CASCADE
);

CREATE TABLE "RolePermission" (
    "roleId" INTEGER NOT NULL,
    "permission" TEXT NOT NULL,

    PRIMARY KEY ("roleId", "permission"),
    CONSTRAINT "RolePermission_roleId_fkey" FOREIGN KEY ("roleId") REFERENCES "Role" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

CREATE TABLE "MemberRole" (
    "memberId" INTEGER NOT NULL,
    "roleId" INTEGER NOT NULL,

    PRIMARY KEY ("memberId", "roleId"),
    CONSTRAINT "MemberRole_memberId_fkey" FOREIGN KEY ("memberId") REFERENCES "Member" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "MemberRole_roleId_fkey" FOREIGN KEY ("roleId") REFERENCES "Role" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

CREATE TABLE "Category" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "name" TEXT NOT NULL,
    "description" TEXT NOT NULL DEFAULT '',
    "position" INTEGER NOT NULL,
    "isPublic" BOOLEAN NOT NULL,
    "threadCount" INTEGER NOT NULL DEFAULT 0,
    "postCount" INTEGER NOT NULL DEFAULT 0
);

CREATE TABLE "CategoryGrant" (
    "categoryId" INTEGER NOT NULL,
    "roleId" INTEGER NOT NULL,
    "ability" TEXT NOT NULL,

    PRIMARY KEY ("categoryId", "roleId", "ability"),
    CONSTRAINT "CategoryGrant_categoryId_fkey" FOREIGN KEY ("categoryId") REFERENCES "Category" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "CategoryGrant_roleId_fkey" FOREIGN KEY ("roleId") REFERENCES "Role" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

CREATE TABLE "Thread" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "categoryId" INTEGER,
    "title" TEXT NOT NULL,
    "tags" TEXT NOT NULL DEFAULT '',
    "answerId" INTEGER,
    "authorId" INTEGER,
    "pinned" BOOLEAN NOT NULL DEFAULT false,
    "locked" BOOLEAN NOT NULL DEFAULT false,
    "mergedIntoId" INTEGER,
    "state" TEXT NOT NULL DEFAULT 'removed',
    "starterId" INTEGER,
    "postCount" INTEGER NOT NULL DEFAULT 0,
    "firstPostId" INTEGER,
    "lastPostId" INTEGER,
    "lastPostAt" DATETIME NOT NULL,
    "posterIds" TEXT NOT NULL DEFAULT '[]',
    CONSTRAINT "Thread_categoryId_fkey" FOREIGN KEY ("categoryId") REFERENCES "Category" ("id") ON DELETE RESTRICT ON UPDATE CASCADE,
    CONSTRAINT "Thread_authorId_fkey" FOREIGN KEY ("authorId") REFERENCES "Member" ("id") ON DELETE SET NULL ON UPDATE CASCADE
);

CREATE TABLE "Post" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "threadId" INTEGER NOT NULL,
    "authorId" INTEGER,
    "position" INTEGER NOT NULL,
    "held" BOOLEAN NOT NULL DEFAULT false,
    "removalId" INTEGER,
    "createdAt" DATETIME NOT NULL,
    "editedAt" DATETIME,
    "likeCount" INTEGER NOT NULL DEFAULT 0,
    "disclosed" BOOLEAN NOT NULL DEFAULT false,
    "mentions" TEXT NOT NULL DEFAULT '[]',
    "submission" TEXT,
    "replyToId" INTEGER,
    "sourceName" TEXT,
    "sourceUrl" TEXT,
    "licence" TEXT,
    "rendering" TEXT NOT NULL,
    "body" TEXT NOT NULL,
    "html" TEXT NOT NULL,
    CONSTRAINT "Post_threadId_fkey" FOREIGN KEY ("threadId") REFERENCES "Thread" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "Post_authorId_fkey" FOREIGN KEY ("authorId") REFERENCES "Member" ("id") ON DELETE SET NULL ON UPDATE CASCADE,
    CONSTRAINT "Post_removalId_fkey" FOREIGN KEY ("removalId") REFERENCES "Removal" ("id") ON DELETE RESTRICT ON UPDATE CASCADE
);

CREATE TABLE "SearchEntry" (
    "postId" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "title" TEXT NOT NULL,
    "words" TEXT NOT NULL,
    CONSTRAINT "SearchEntry_postId_fkey" FOREIGN KEY ("postId") REFERENCES "Post" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

CREATE TABLE "ThreadTag" (
    "tag" TEXT NOT NULL,
    "threadId" INTEGER NOT NULL,

    PRIMARY KEY ("tag", "threadId"),
    CONSTRAINT "ThreadTag_threadId_fkey" FOREIGN KEY ("threadId") REFERENCES "Thread" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

CREATE TABLE "Like" (
    "postId" INTEGER NOT NULL,
    "memberId" INTEGER NOT NULL,

    PRIMARY KEY ("memberId", "postId"),
    CONSTRAINT "Like_postId_fkey" FOREIGN KEY ("postId") REFERENCES "Post" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "Like_memberId_fkey" FOREIGN KEY ("memberId") REFERENCES "Member" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

CREATE TABLE "Attachment" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "postId" INTEGER,
    "memberId" INTEGER,
    "name" TEXT NOT NULL,
    "type" TEXT NOT NULL,
    "size" INTEGER NOT NULL,
    "width" INTEGER,
    "height" INTEGER,
    "createdAt" DATETIME NOT NULL,
    CONSTRAINT "Attachment_postId_fkey" FOREIGN KEY ("postId") REFERENCES "Post" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "Attachment_memberId_fkey" FOREIGN KEY ("memberId") REFERENCES "Member" ("id") ON DELETE SET NULL ON UPDATE CASCADE
);

CREATE TABLE "AttachmentContent" (
    "attachmentId" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "thumbnail" BLOB,
    "bytes" BLOB NOT NULL,
    CONSTRAINT "AttachmentContent_attachmentId_fkey" FOREIGN KEY ("attachmentId") REFERENCES "Attachment" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

CREATE TABLE "Participant" (
    "threadId" INTEGER NOT NULL,
    "memberId" INTEGER NOT NULL,

    PRIMARY KEY ("threadId", "memberId"),
    CONSTRAINT "Participant_threadId_fkey" FOREIGN KEY ("threadId") REFERENCES "Thread" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "Participant_memberId_fkey" FOREIGN KEY ("memberId") REFERENCES "Member" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

CREATE TABLE "Block" (
    "memberId" INTEGER NOT NULL,
    "blockedId" INTEGER NOT NULL,

    PRIMARY KEY ("memberId", "blockedId"),
    CONSTRAINT "Block_memberId_fkey" FOREIGN KEY ("memberId") REFERENCES "Member" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "Block_blockedId_fkey" FOREIGN KEY ("blockedId") REFERENCES "Member" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

CREATE TABLE "ThreadMark" (
    "memberId" INTEGER NOT NULL,
    "threadId" INTEGER NOT NULL,
    "readAt" DATETIME,
    "watch" TEXT,

    PRIMARY KEY ("memberId", "threadId"),
    CONSTRAINT "ThreadMark_memberId_fkey" FOREIGN KEY ("memberId") REFERENCES "Member" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "ThreadMark_threadId_fkey" FOREIGN KEY ("threadId") REFERENCES "Thread" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

CREATE TABLE "CategoryMark" (
    "memberId" INTEGER NOT NULL,
    "categoryId" INTEGER NOT NULL,
    "watch" TEXT NOT NULL,

    PRIMARY KEY ("memberId", "categoryId"),
    CONSTRAINT "CategoryMark_memberId_fkey" FOREIGN KEY ("memberId") REFERENCES "Member" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "CategoryMark_categoryId_fkey" FOREIGN KEY ("categoryId") REFERENCES "Category" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

CREATE TABLE "Announcement" (
    "postId" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "isEdit" BOOLEAN NOT NULL DEFAULT false,
    "wasHeld" BOOLEAN NOT NULL DEFAULT false,
    "lastMemberId" INTEGER NOT NULL DEFAULT 0,
    CONSTRAINT "Announcement_postId_fkey" FOREIGN KEY ("postId") REFERENCES "Post" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

CREATE TABLE "Notification" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "memberId" INTEGER NOT NULL,
    "postId" INTEGER NOT NULL,
    "threadId" INTEGER NOT NULL,
    "kind" TEXT NOT NULL,
    "isRead" BOOLEAN NOT NULL DEFAULT false,
    "createdAt" DATETIME NOT NULL,
    CONSTRAINT "Notification_memberId_fkey" FOREIGN KEY ("memberId") REFERENCES "Member" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "Notification_postId_fkey" FOREIGN KEY ("postId") REFERENCES "Post" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

CREATE TABLE "Revision" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "postId" INTEGER NOT NULL,
    "body" TEXT NOT NULL,
    "editorId" INTEGER,
    "editedAt" DATETIME NOT NULL,
    CONSTRAINT "Revision_postId_fkey" FOREIGN KEY ("postId") REFERENCES "Post" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "Revision_editorId_fkey" FOREIGN KEY ("editorId") REFERENCES "Member" ("id") ON DELETE SET NULL ON UPDATE CASCADE
);

CREATE TABLE "Report" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "postId" INTEGER NOT NULL,
    "reporterId" INTEGER,
    "reason" TEXT NOT NULL,
    "createdAt" DATETIME NOT NULL,
    "open" BOOLEAN NOT NULL DEFAULT true,
    CONSTRAINT "Report_postId_fkey" FOREIGN KEY ("postId") REFERENCES "Post" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "Report_reporterId_fkey" FOREIGN KEY ("reporterId") REFERENCES "Member" ("id") ON DELETE SET NULL ON UPDATE CASCADE
);

CREATE TABLE "Event" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "createdAt" DATETIME NOT NULL,
    "action" TEXT NOT NULL,
    "actorHandle" TEXT,
    "address" TEXT NOT NULL,
    "memberId" INTEGER,
    "memberHandle" TEXT,
    "threadId" INTEGER,
    "postId" INTEGER,
    "detail" TEXT NOT NULL DEFAULT ''
);

CREATE TABLE "RateLimit" (
    "key" TEXT NOT NULL PRIMARY KEY,
    "points" INTEGER NOT NULL,
    "expire" DATETIME
);

CREATE TABLE "Removal" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "byId" INTEGER,
    "spammerId" INTEGER,
    "priorLockedUntil" DATETIME,
    "priorLockReason" TEXT NOT NULL DEFAULT '',
    "createdAt" DATETIME NOT NULL,
    CONSTRAINT "Removal_byId_fkey" FOREIGN KEY ("byId") REFERENCES "Member" ("id") ON DELETE SET NULL ON UPDATE CASCADE
);

CREATE TABLE "Imported" (
    "kind" TEXT NOT NULL,
    "sourceId" TEXT NOT NULL,
    "origin" TEXT NOT NULL,
    "targetId" INTEGER NOT NULL,

    PRIMARY KEY ("kind", "sourceId", "origin")
);

CREATE UNIQUE INDEX "Member_email_key" ON "Member"("email");

CREATE UNIQUE INDEX "Member_handle_key" ON "Member"("handle");

CREATE UNIQUE INDEX "Member_loginName_key" ON "Member"("loginName");

CREATE UNIQUE INDEX "Member_phone_key" ON "Member"("phone");

CREATE INDEX "Member_nameKey_idx" ON "Member"("nameKey");

CREATE UNIQUE INDEX "Device_rememberHash_key" ON "Device"("rememberHash");

CREATE INDEX "Device_memberId_idx" ON "Device"("memberId");

CREATE UNIQUE INDEX "ApiLogin_familyHash_key" ON "ApiLogin"("familyHash");

CREATE UNIQUE INDEX "PersonalToken_hash_key" ON "PersonalToken"("hash");

CREATE INDEX "PersonalToken_memberId_idx" ON "PersonalToken"("memberId");

CREATE INDEX "Session_deviceId_expiresAt_idx" ON "Session"("deviceId", "expiresAt");

CREATE INDEX "Session_expiresAt_idx" ON "Session"("expiresAt");

CREATE INDEX "Token_memberId_idx" ON "Token"("memberId");

CREATE UNIQUE INDEX "Passkey_credentialId_key" ON "Passkey"("credentialId");

CREATE INDEX "Passkey_memberId_idx" ON "Passkey"("memberId");

CREATE INDEX "Identity_memberId_idx" ON "Identity"("memberId");

CREATE INDEX "Outbox_channel_dueAt_idx" ON "Outbox"("channel", "dueAt");

CREATE UNIQUE INDEX "Role_name_key" ON "Role"("name");

CREATE INDEX "MemberRole_roleId_idx" ON "MemberRole"("roleId");

CREATE INDEX "Thread_authorId_idx" ON "Thread"("authorId");

CREATE INDEX "Thread_state_lastPostAt_id_idx" ON "Thread"("state", "lastPostAt", "id");

CREATE INDEX "Thread_state_pinned_lastPostAt_id_categoryId_idx" ON "Thread"("state", "pinned", "lastPostAt", "id", "categoryId");

CREATE INDEX "Thread_categoryId_state_pinned_lastPostAt_id_idx" ON "Thread"("categoryId", "state", "pinned", "lastPostAt", "id");

CREATE INDEX "Post_threadId_position_idx" ON "Post"("threadId", "position");

CREATE INDEX "Post_threadId_createdAt_id_idx" ON "Post"("threadId", "createdAt", "id");

CREATE INDEX "Post_createdAt_idx" ON "Post"("createdAt");

CREATE INDEX "Post_authorId_createdAt_idx" ON "Post"("authorId", "createdAt");

CREATE INDEX "ThreadTag_threadId_idx" ON "ThreadTag"("threadId");

CREATE INDEX "Like_postId_idx" ON "Like"("postId");

CREATE INDEX "Attachment_postId_idx" ON "Attachment"("postId");

CREATE INDEX "Attachment_memberId_idx" ON "Attachment"("memberId");

CREATE INDEX "Participant_memberId_idx" ON "Participant"("memberId");

CREATE INDEX "Block_blockedId_idx" ON "Block"("blockedId");

CREATE INDEX "ThreadMark_threadId_watch_memberId_idx" ON "ThreadMark"("threadId", "watch", "memberId");

CREATE INDEX "CategoryMark_categoryId_watch_memberId_idx" ON "CategoryMark"("categoryId", "watch", "memberId");

CREATE INDEX "Notification_memberId_isRead_threadId_idx" ON "Notification"("memberId", "isRead", "threadId");

CREATE UNIQUE INDEX "Notification_postId_memberId_key" ON "Notification"("postId", "memberId");

CREATE INDEX "Revision_postId_idx" ON "Revision"("postId");

CREATE INDEX "Revision_editorId_idx" ON "Revision"("editorId");

CREATE INDEX "Report_postId_idx" ON "Report"("postId");

CREATE INDEX "Report_open_idx" ON "Report"("open");

CREATE INDEX "Event_action_idx" ON "Event"("action");

CREATE INDEX "Event_actorHandle_idx" ON "Event"("actorHandle");

CREATE INDEX "Event_memberHandle_idx" ON "Event"("memberHandle");
