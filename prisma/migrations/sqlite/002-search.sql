-- The words arrive folded and separated by spaces, so the tokenizer has only to split them.
CREATE VIRTUAL TABLE "SearchIndex" USING fts5(
    "title", "words",
    content = 'SearchEntry', content_rowid = 'postId',
    tokenize = "ascii tokenchars '+#'", detail = column, columnsize = 0
);

CREATE TRIGGER "SearchEntry_insert" AFTER INSERT ON "SearchEntry" BEGIN
    INSERT INTO "SearchIndex" (rowid, "title", "words") VALUES (new."postId", new."title", new."words");
END;

CREATE TRIGGER "SearchEntry_delete" AFTER DELETE ON "SearchEntry" BEGIN
    INSERT INTO "SearchIndex" ("SearchIndex", rowid, "title", "words") VALUES ('delete', old."postId", old."title", old."words");
END;

CREATE TRIGGER "SearchEntry_update" AFTER UPDATE ON "SearchEntry" BEGIN
    INSERT INTO "SearchIndex" ("SearchIndex", rowid, "title", "words") VALUES ('delete', old."postId", old."title", old."words");
    INSERT INTO "SearchIndex" (rowid, "title", "words") VALUES (new."postId", new."title", new."words");
END;
