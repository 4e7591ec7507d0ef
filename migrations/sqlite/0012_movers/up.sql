-- The first and the last instant of a person's access.
ALTER TABLE people ADD COLUMN start_date BIGINT;
ALTER TABLE people ADD COLUMN end_date BIGINT;
CREATE INDEX people_by_end_date ON people (end_date) WHERE end_date IS NOT NULL;
