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
