CREATE TABLE "Site" (
    "id" INTEGER NOT NULL,
    "version" INTEGER NOT NULL DEFAULT 1,
    "stamp" INTEGER NOT NULL DEFAULT 1,
    "settings" TEXT NOT NULL DEFAULT '{}',
    "rendering" TEXT NOT NULL DEFAULT '',

    CONSTRAINT "Site_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "Logo" (
    "id" INTEGER NOT NULL,
    "png" BYTEA NOT NULL,

    CONSTRAINT "Logo_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "Member" (
    "id" SERIAL NOT NULL,
    "email" TEXT,
    "handle" TEXT NOT NULL,
    "loginName" TEXT,
    "displayName" TEXT NOT NULL,
    "iconVersion" TEXT,
    "nameKey" TEXT NOT NULL,
    "createdAt" TIMESTAMP(3) NOT NULL,
    "emailConfirmed" BOOLEAN NOT NULL DEFAULT false,
    "phone" TEXT,
    "hasSecondFactor" BOOLEAN NOT NULL DEFAULT false,
    "language" TEXT,
    "timeZone" TEXT,
    "mailLevel" TEXT NOT NULL DEFAULT 'all',
    "readAllAt" TIMESTAMP(3),
    "pending" BOOLEAN NOT NULL DEFAULT false,
    "disabled" BOOLEAN NOT NULL DEFAULT false,
    "lockedUntil" TIMESTAMP(3),
    "lockReason" TEXT NOT NULL DEFAULT '',
    "expiresAt" TIMESTAMP(3),
    "passwordExpired" BOOLEAN NOT NULL DEFAULT false,

    CONSTRAINT "Member_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "Password" (
    "memberId" INTEGER NOT NULL,
    "hash" TEXT NOT NULL,

    CONSTRAINT "Password_pkey" PRIMARY KEY ("memberId")
);

CREATE TABLE "Icon" (
    "memberId" INTEGER NOT NULL,
    "jpeg" BYTEA NOT NULL,

    CONSTRAINT "Icon_pkey" PRIMARY KEY ("memberId")
);

CREATE TABLE "Device" (
    "id" SERIAL NOT NULL,
    "memberId" INTEGER NOT NULL,
    "userAgent" TEXT NOT NULL,
    "address" TEXT NOT NULL,
    "createdAt" TIMESTAMP(3) NOT NULL,
    "usedAt" TIMESTAMP(3) NOT NULL,
    "rememberHash" TEXT,
    "rememberedUntil" TIMESTAMP(3),

    CONSTRAINT "Device_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "ApiLogin" (
    "deviceId" INTEGER NOT NULL,
    "familyHash" TEXT NOT NULL,
    "secretHash" TEXT NOT NULL,
    "expiresAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "ApiLogin_pkey" PRIMARY KEY ("deviceId")
);

CREATE TABLE "PersonalToken" (
    "id" SERIAL NOT NULL,
    "memberId" INTEGER NOT NULL,
    "name" TEXT NOT NULL,
    "hash" TEXT NOT NULL,
    "canWrite" BOOLEAN NOT NULL,
    "createdAt" TIMESTAMP(3) NOT NULL,
    "expiresAt" TIMESTAMP(3),
    "usedAt" TIMESTAMP(3),

    CONSTRAINT "PersonalToken_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "Receipt" (
    "memberId" INTEGER NOT NULL,
    "key" TEXT NOT NULL,
    "request" TEXT NOT NULL,
    "targetId" INTEGER NOT NULL,
    "expiresAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "Receipt_pkey" PRIMARY KEY ("memberId","key")
);

CREATE TABLE "Session" (
    "id" TEXT NOT NULL,
    "deviceId" INTEGER,
    "data" TEXT NOT NULL,
    "usedAt" TIMESTAMP(3) NOT NULL,
    "expiresAt" TIMESTAMP(3) NOT NULL,
    "endsAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "Session_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "Token" (
    "id" TEXT NOT NULL,
    "purpose" TEXT NOT NULL,
    "memberId" INTEGER,
    "recipient" TEXT NOT NULL DEFAULT '',
    "codeHash" TEXT,
    "tries" INTEGER NOT NULL DEFAULT 0,
    "expiresAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "Token_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "Failure" (
    "key" TEXT NOT NULL,
    "count" INTEGER NOT NULL,
    "lastAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "Failure_pkey" PRIMARY KEY ("key")
);

CREATE TABLE "SecondFactor" (
    "memberId" INTEGER NOT NULL,
    "secret" TEXT NOT NULL,
    "lastStep" INTEGER NOT NULL,

    CONSTRAINT "SecondFactor_pkey" PRIMARY KEY ("memberId")
);

CREATE TABLE "RecoveryCode" (
    "memberId" INTEGER NOT NULL,
    "hash" TEXT NOT NULL,

    CONSTRAINT "RecoveryCode_pkey" PRIMARY KEY ("memberId","hash")
);

CREATE TABLE "Passkey" (
    "id" SERIAL NOT NULL,
    "memberId" INTEGER NOT NULL,
    "credentialId" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "publicKey" BYTEA NOT NULL,
    "counter" BIGINT NOT NULL,
    "createdAt" TIMESTAMP(3) NOT NULL,
    "usedAt" TIMESTAMP(3),

    CONSTRAINT "Passkey_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "Identity" (
    "issuer" TEXT NOT NULL,
    "subject" TEXT NOT NULL,
    "memberId" INTEGER NOT NULL,

    CONSTRAINT "Identity_pkey" PRIMARY KEY ("issuer","subject")
);

CREATE TABLE "Outbox" (
    "id" SERIAL NOT NULL,
    "channel" TEXT NOT NULL,
    "recipient" TEXT NOT NULL,
    "content" TEXT NOT NULL,
    "createdAt" TIMESTAMP(3) NOT NULL,
    "dueAt" TIMESTAMP(3),
    "expiresAt" TIMESTAMP(3),
    "attempts" INTEGER NOT NULL DEFAULT 0,
    "lastError" TEXT NOT NULL DEFAULT '',

    CONSTRAINT "Outbox_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "Role" (
    "id" SERIAL NOT NULL,
    "name" TEXT NOT NULL,
    "parentId" INTEGER,

    CONSTRAINT "Role_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "RolePermission" (
    "roleId" INTEGER NOT NULL,
    "permission" TEXT NOT NULL,

    CONSTRAINT "RolePermission_pkey" PRIMARY KEY ("roleId","permission")
);

CREATE TABLE "MemberRole" (
    "memberId" INTEGER NOT NULL,
    "roleId" INTEGER NOT NULL,

    CONSTRAINT "MemberRole_pkey" PRIMARY KEY ("memberId","roleId")
);

CREATE TABLE "Category" (
    "id" SERIAL NOT NULL,
    "name" TEXT NOT NULL,
    "description" TEXT NOT NULL DEFAULT '',
    "position" INTEGER NOT NULL,
    "isPublic" BOOLEAN NOT NULL,
    "threadCount" INTEGER NOT NULL DEFAULT 0,
    "postCount" INTEGER NOT NULL DEFAULT 0,

    CONSTRAINT "Category_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "CategoryGrant" (
    "categoryId" INTEGER NOT NULL,
    "roleId" INTEGER NOT NULL,
    "ability" TEXT NOT NULL,

    CONSTRAINT "CategoryGrant_pkey" PRIMARY KEY ("categoryId","roleId","ability")
);

CREATE TABLE "Thread" (
    "id" SERIAL NOT NULL,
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
    "lastPostAt" TIMESTAMP(3) NOT NULL,
    "posterIds" TEXT NOT NULL DEFAULT '[]',

    CONSTRAINT "Thread_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "Post" (
    "id" SERIAL NOT NULL,
    "threadId" INTEGER NOT NULL,
    "authorId" INTEGER,
    "position" INTEGER NOT NULL,
    "held" BOOLEAN NOT NULL DEFAULT false,
    "removalId" INTEGER,
    "createdAt" TIMESTAMP(3) NOT NULL,
    "editedAt" TIMESTAMP(3),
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

    CONSTRAINT "Post_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "SearchEntry" (
    "postId" INTEGER NOT NULL,
    "title" TEXT NOT NULL,
    "words" TEXT NOT NULL,

    CONSTRAINT "SearchEntry_pkey" PRIMARY KEY ("postId")
);

CREATE TABLE "ThreadTag" (
    "tag" TEXT NOT NULL,
    "threadId" INTEGER NOT NULL,

    CONSTRAINT "ThreadTag_pkey" PRIMARY KEY ("tag","threadId")
);

CREATE TABLE "Like" (
    "postId" INTEGER NOT NULL,
    "memberId" INTEGER NOT NULL,

    CONSTRAINT "Like_pkey" PRIMARY KEY ("memberId","postId")
);

CREATE TABLE "Attachment" (
    "id" SERIAL NOT NULL,
    "postId" INTEGER,
    "memberId" INTEGER,
    "name" TEXT NOT NULL,
    "type" TEXT NOT NULL,
    "size" INTEGER NOT NULL,
    "width" INTEGER,
    "height" INTEGER,
    "createdAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "Attachment_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "AttachmentContent" (
    "attachmentId" INTEGER NOT NULL,
    "thumbnail" BYTEA,
    "bytes" BYTEA NOT NULL,

    CONSTRAINT "AttachmentContent_pkey" PRIMARY KEY ("attachmentId")
);

CREATE TABLE "Participant" (
    "threadId" INTEGER NOT NULL,
    "memberId" INTEGER NOT NULL,

    CONSTRAINT "Participant_pkey" PRIMARY KEY ("threadId","memberId")
);

CREATE TABLE "Block" (
    "memberId" INTEGER NOT NULL,
    "blockedId" INTEGER NOT NULL,

    CONSTRAINT "Block_pkey" PRIMARY KEY ("memberId","blockedId")
);

CREATE TABLE "ThreadMark" (
    "memberId" INTEGER NOT NULL,
    "threadId" INTEGER NOT NULL,
    "readAt" TIMESTAMP(3),
    "watch" TEXT,

    CONSTRAINT "ThreadMark_pkey" PRIMARY KEY ("memberId","threadId")
);

CREATE TABLE "CategoryMark" (
    "memberId" INTEGER NOT NULL,
    "categoryId" INTEGER NOT NULL,
    "watch" TEXT NOT NULL,

    CONSTRAINT "CategoryMark_pkey" PRIMARY KEY ("memberId","categoryId")
);

CREATE TABLE "Announcement" (
    "postId" INTEGER NOT NULL,
    "isEdit" BOOLEAN NOT NULL DEFAULT false,
    "wasHeld" BOOLEAN NOT NULL DEFAULT false,
    "lastMemberId" INTEGER NOT NULL DEFAULT 0,

    CONSTRAINT "Announcement_pkey" PRIMARY KEY ("postId")
);

CREATE TABLE "Notification" (
    "id" SERIAL NOT NULL,
    "memberId" INTEGER NOT NULL,
    "postId" INTEGER NOT NULL,
    "threadId" INTEGER NOT NULL,
    "kind" TEXT NOT NULL,
    "isRead" BOOLEAN NOT NULL DEFAULT false,
    "createdAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "Notification_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "Revision" (
    "id" SERIAL NOT NULL,
    "postId" INTEGER NOT NULL,
    "body" TEXT NOT NULL,
    "editorId" INTEGER,
    "editedAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "Revision_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "Report" (
    "id" SERIAL NOT NULL,
    "postId" INTEGER NOT NULL,
    "reporterId" INTEGER,
    "reason" TEXT NOT NULL,
    "createdAt" TIMESTAMP(3) NOT NULL,
    "open" BOOLEAN NOT NULL DEFAULT true,

    CONSTRAINT "Report_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "Event" (
    "id" SERIAL NOT NULL,
    "createdAt" TIMESTAMP(3) NOT NULL,
    "action" TEXT NOT NULL,
    "actorHandle" TEXT,
    "address" TEXT NOT NULL,
    "memberId" INTEGER,
    "memberHandle" TEXT,
    "threadId" INTEGER,
    "postId" INTEGER,
    "detail" TEXT NOT NULL DEFAULT '',

    CONSTRAINT "Event_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "RateLimit" (
    "key" TEXT NOT NULL,
    "points" INTEGER NOT NULL,
    "expire" TIMESTAMP(3),

    CONSTRAINT "RateLimit_pkey" PRIMARY KEY ("key")
);

CREATE TABLE "Removal" (
    "id" SERIAL NOT NULL,
    "byId" INTEGER,
    "spammerId" INTEGER,
    "priorLockedUntil" TIMESTAMP(3),
    "priorLockReason" TEXT NOT NULL DEFAULT '',
    "createdAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "Removal_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "Imported" (
    "kind" TEXT NOT NULL,
    "sourceId" TEXT NOT NULL,
    "origin" TEXT NOT NULL,
    "targetId" INTEGER NOT NULL,

    CONSTRAINT "Imported_pkey" PRIMARY KEY ("kind","sourceId","origin")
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

ALTER TABLE "Password" ADD CONSTRAINT "Password_memberId_fkey" FOREIGN KEY ("memberId") REFERENCES "Member"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Icon" ADD CONSTRAINT "Icon_memberId_fkey" FOREIGN KEY ("memberId") REFERENCES "Member"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Device" ADD CONSTRAINT "Device_memberId_fkey" FOREIGN KEY ("memberId") REFERENCES "Member"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "ApiLogin" ADD CONSTRAINT "ApiLogin_deviceId_fkey" FOREIGN KEY ("deviceId") REFERENCES "Device"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "PersonalToken" ADD CONSTRAINT "PersonalToken_memberId_fkey" FOREIGN KEY ("memberId") REFERENCES "Member"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Receipt" ADD CONSTRAINT "Receipt_memberId_fkey" FOREIGN KEY ("memberId") REFERENCES "Member"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Session" ADD CONSTRAINT "Session_deviceId_fkey" FOREIGN KEY ("deviceId") REFERENCES "Device"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Token" ADD CONSTRAINT "Token_memberId_fkey" FOREIGN KEY ("memberId") REFERENCES "Member"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "SecondFactor" ADD CONSTRAINT "SecondFactor_memberId_fkey" FOREIGN KEY ("memberId") REFERENCES "Member"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "RecoveryCode" ADD CONSTRAINT "RecoveryCode_memberId_fkey" FOREIGN KEY ("memberId") REFERENCES "Member"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Passkey" ADD CONSTRAINT "Passkey_memberId_fkey" FOREIGN KEY ("memberId") REFERENCES "Member"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Identity" ADD CONSTRAINT "Identity_memberId_fkey" FOREIGN KEY ("memberId") REFERENCES "Member"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Role" ADD CONSTRAINT "Role_parentId_fkey" FOREIGN KEY ("parentId") REFERENCES "Role"("id") ON DELETE SET NULL ON UPDATE CASCADE;

ALTER TABLE "RolePermission" ADD CONSTRAINT "RolePermission_roleId_fkey" FOREIGN KEY ("roleId") REFERENCES "Role"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "MemberRole" ADD CONSTRAINT "MemberRole_memberId_fkey" FOREIGN KEY ("memberId") REFERENCES "Member"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "MemberRole" ADD CONSTRAINT "MemberRole_roleId_fkey" FOREIGN KEY ("roleId") REFERENCES "Role"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "CategoryGrant" ADD CONSTRAINT "CategoryGrant_categoryId_fkey" FOREIGN KEY ("categoryId") REFERENCES "Category"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "CategoryGrant" ADD CONSTRAINT "CategoryGrant_roleId_fkey" FOREIGN KEY ("roleId") REFERENCES "Role"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Thread" ADD CONSTRAINT "Thread_categoryId_fkey" FOREIGN KEY ("categoryId") REFERENCES "Category"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "Thread" ADD CONSTRAINT "Thread_authorId_fkey" FOREIGN KEY ("authorId") REFERENCES "Member"("id") ON DELETE SET NULL ON UPDATE CASCADE;

ALTER TABLE "Post" ADD CONSTRAINT "Post_threadId_fkey" FOREIGN KEY ("threadId") REFERENCES "Thread"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Post" ADD CONSTRAINT "Post_authorId_fkey" FOREIGN KEY ("authorId") REFERENCES "Member"("id") ON DELETE SET NULL ON UPDATE CASCADE;

ALTER TABLE "Post" ADD CONSTRAINT "Post_removalId_fkey" FOREIGN KEY ("removalId") REFERENCES "Removal"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "SearchEntry" ADD CONSTRAINT "SearchEntry_postId_fkey" FOREIGN KEY ("postId") REFERENCES "Post"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "ThreadTag" ADD CONSTRAINT "ThreadTag_threadId_fkey" FOREIGN KEY ("threadId") REFERENCES "Thread"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Like" ADD CONSTRAINT "Like_postId_fkey" FOREIGN KEY ("postId") REFERENCES "Post"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Like" ADD CONSTRAINT "Like_memberId_fkey" FOREIGN KEY ("memberId") REFERENCES "Member"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Attachment" ADD CONSTRAINT "Attachment_postId_fkey" FOREIGN KEY ("postId") REFERENCES "Post"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Attachment" ADD CONSTRAINT "Attachment_memberId_fkey" FOREIGN KEY ("memberId") REFERENCES "Member"("id") ON DELETE SET NULL ON UPDATE CASCADE;

ALTER TABLE "AttachmentContent" ADD CONSTRAINT "AttachmentContent_attachmentId_fkey" FOREIGN KEY ("attachmentId") REFERENCES "Attachment"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Participant" ADD CONSTRAINT "Participant_threadId_fkey" FOREIGN KEY ("threadId") REFERENCES "Thread"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Participant" ADD CONSTRAINT "Participant_memberId_fkey" FOREIGN KEY ("memberId") REFERENCES "Member"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Block" ADD CONSTRAINT "Block_memberId_fkey" FOREIGN KEY ("memberId") REFERENCES "Member"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Block" ADD CONSTRAINT "Block_blockedId_fkey" FOREIGN KEY ("blockedId") REFERENCES "Member"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "ThreadMark" ADD CONSTRAINT "ThreadMark_memberId_fkey" FOREIGN KEY ("memberId") REFERENCES "Member"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "ThreadMark" ADD CONSTRAINT "ThreadMark_threadId_fkey" FOREIGN KEY ("threadId") REFERENCES "Thread"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "CategoryMark" ADD CONSTRAINT "CategoryMark_memberId_fkey" FOREIGN KEY ("memberId") REFERENCES "Member"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "CategoryMark" ADD CONSTRAINT "CategoryMark_categoryId_fkey" FOREIGN KEY ("categoryId") REFERENCES "Category"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Announcement" ADD CONSTRAINT "Announcement_postId_fkey" FOREIGN KEY ("postId") REFERENCES "Post"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Notification" ADD CONSTRAINT "Notification_memberId_fkey" FOREIGN KEY ("memberId") REFERENCES "Member"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Notification" ADD CONSTRAINT "Notification_postId_fkey" FOREIGN KEY ("postId") REFERENCES "Post"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Revision" ADD CONSTRAINT "Revision_postId_fkey" FOREIGN KEY ("postId") REFERENCES "Post"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Revision" ADD CONSTRAINT "Revision_editorId_fkey" FOREIGN KEY ("editorId") REFERENCES "Member"("id") ON DELETE SET NULL ON UPDATE CASCADE;

ALTER TABLE "Report" ADD CONSTRAINT "Report_postId_fkey" FOREIGN KEY ("postId") REFERENCES "Post"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Report" ADD CONSTRAINT "Report_reporterId_fkey" FOREIGN KEY ("reporterId") REFERENCES "Member"("id") ON DELETE SET NULL ON UPDATE CASCADE;

ALTER TABLE "Removal" ADD CONSTRAINT "Removal_byId_fkey" FOREIGN KEY ("byId") REFERENCES "Member"("id") ON DELETE SET NULL ON UPDATE CASCADE;
