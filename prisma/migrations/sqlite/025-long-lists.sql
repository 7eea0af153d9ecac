CREATE INDEX "Notification_memberId_id_idx" ON "Notification"("memberId", "id");

DROP INDEX "ThreadTag_threadId_idx";
CREATE INDEX "ThreadTag_threadId_tag_idx" ON "ThreadTag"("threadId", "tag");

CREATE INDEX "Post_disclosed" ON "Post" ("threadId") WHERE "disclosed";
