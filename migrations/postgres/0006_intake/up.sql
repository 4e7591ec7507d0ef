ALTER TABLE people ADD COLUMN given_name TEXT;
ALTER TABLE people ADD COLUMN family_name TEXT;

-- "table" or "catalog" while that alone has said that the person has left. Only it can then undo that unasked.
ALTER TABLE people ADD COLUMN disabled_by TEXT;

-- What a directory has named as their manager, folded, until it sends that person.
ALTER TABLE people ADD COLUMN awaited_manager TEXT;
CREATE INDEX people_by_awaited_manager ON people (awaited_manager) WHERE awaited_manager IS NOT NULL;

-- For SCIM's meta.lastModified. Older rows have none.
ALTER TABLE people ADD COLUMN modified_at BIGINT;
ALTER TABLE groups ADD COLUMN created_at BIGINT;
ALTER TABLE groups ADD COLUMN modified_at BIGINT;

-- A B-tree takes no value of more than about 2,700 bytes.
DROP INDEX people_by_external_id;
CREATE INDEX people_by_external_id ON people USING hash (external_id);

-- A long import: its checked rows are staged, and once all are, carried out a batch at a time.
CREATE TABLE imports (
    id TEXT NOT NULL PRIMARY KEY,
    kind TEXT NOT NULL,
    -- Who asked for it and with which options, as JSON. Empty once it is over.
    terms TEXT NOT NULL,
    state TEXT NOT NULL,
    row_count BIGINT NOT NULL DEFAULT 0,
    rows_done BIGINT NOT NULL DEFAULT 0,
    rows_left_out BIGINT NOT NULL DEFAULT 0,
    -- Until then it is in the hands of the command or the request that began it.
    attended_until BIGINT NOT NULL
);
CREATE TABLE import_batches (
    import_id TEXT NOT NULL REFERENCES imports (id) ON DELETE CASCADE,
    step INTEGER NOT NULL,
    position BIGINT NOT NULL,
    content TEXT NOT NULL,
    PRIMARY KEY (import_id, step, position)
);
