-- What the schema cannot describe.

-- The words arrive folded and separated by spaces, so the tokenizer has only to split them.
CREATE VIRTUAL TABLE "SearchIndex" USING fts5(
    "words", content = '', tokenize = "ascii tokenchars '+#'", detail = none, columnsize = 0
);

CREATE VIRTUAL TABLE "TitleIndex" USING fts5(
    "words", content = '', tokenize = "ascii tokenchars '+#'", detail = none, columnsize = 0
);

CREATE TRIGGER "SearchEntry_insert" AFTER INSERT ON "SearchEntry" BEGIN
    INSERT INTO "SearchIndex" (rowid, "words") VALUES (new."postId", new."title" || new."words");
    INSERT INTO "TitleIndex" (rowid, "words") SELECT new."postId", new."title" WHERE new."title" <> '';
END;

CREATE TRIGGER "SearchEntry_delete" AFTER DELETE ON "SearchEntry" BEGIN
    INSERT INTO "SearchIndex" ("SearchIndex", rowid, "words") VALUES ('delete', old."postId", old."title" || old."words");
    INSERT INTO "TitleIndex" ("TitleIndex", rowid, "words") SELECT 'delete', old."postId", old."title" WHERE old."title" <> '';
END;

CREATE TRIGGER "SearchEntry_update" AFTER UPDATE ON "SearchEntry" BEGIN
    INSERT INTO "SearchIndex" ("SearchIndex", rowid, "words") VALUES ('delete', old."postId", old."title" || old."words");
    INSERT INTO "TitleIndex" ("TitleIndex", rowid, "words") SELECT 'delete', old."postId", old."title" WHERE old."title" <> '';
    INSERT INTO "SearchIndex" (rowid, "words") VALUES (new."postId", new."title" || new."words");
    INSERT INTO "TitleIndex" (rowid, "words") SELECT new."postId", new."title" WHERE new."title" <> '';
END;

-- Partial, so that no planner takes them for a quick way to the posts that are neither.
CREATE INDEX "Post_held" ON "Post" ("id") WHERE "held";

CREATE INDEX "Post_removalId" ON "Post" ("removalId") WHERE "removalId" IS NOT NULL;

CREATE INDEX "Post_submission" ON "Post" ("submission", "authorId", "createdAt") WHERE "submission" IS NOT NULL;
