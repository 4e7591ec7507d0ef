ALTER TABLE people ADD COLUMN given_name TEXT;
ALTER TABLE people ADD COLUMN family_name TEXT;

-- "table" or "catalog" while that alone has said that the person has left. Only it can then undo that unasked.
ALTER TABLE people ADD COLUMN disabled_by TEXT;
