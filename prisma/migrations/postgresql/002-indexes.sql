-- What the schema cannot describe.

-- The words arrive folded and separated by spaces, so no parser or dictionary is wanted.
CREATE FUNCTION lexemes(words TEXT) RETURNS tsvector LANGUAGE sql IMMUTABLE PARALLEL SAFE
    AS $$ SELECT array_to_tsvector(array_remove(string_to_array(words, ' '), '')) $$;

CREATE INDEX "SearchEntry_words" ON "SearchEntry" USING GIN (lexemes("title" || "words"));

CREATE INDEX "SearchEntry_title" ON "SearchEntry" USING GIN (lexemes("title")) WHERE "title" <> '';

-- Partial, so that no planner takes them for a quick way to the posts that are neither.
CREATE INDEX "Post_held" ON "Post" ("id") WHERE "held";

CREATE INDEX "Post_removalId" ON "Post" ("removalId") WHERE "removalId" IS NOT NULL;

CREATE INDEX "Post_submission" ON "Post" ("submission", "authorId", "createdAt") WHERE "submission" IS NOT NULL;
