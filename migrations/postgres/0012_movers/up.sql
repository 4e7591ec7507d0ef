-- The first and the last instant of a person's access.
ALTER TABLE people ADD COLUMN start_date BIGINT;
ALTER TABLE people ADD COLUMN end_date BIGINT;
CREATE INDEX people_by_end_date ON people (end_date) WHERE end_date IS NOT NULL;

-- Which changes to a person start a review of their grants. At most one row.
CREATE TABLE mover_settings (
    definition TEXT NOT NULL
);

-- A mover's review is one campaign for each application. The first one's id stands for all.
ALTER TABLE campaigns ADD COLUMN move_id TEXT;
CREATE INDEX campaigns_by_move ON campaigns (move_id) WHERE move_id IS NOT NULL;

CREATE TABLE moves (
    id TEXT NOT NULL PRIMARY KEY REFERENCES campaigns (id),
    person_id TEXT NOT NULL REFERENCES people (id),
    changes TEXT NOT NULL
);
CREATE INDEX moves_by_person ON moves (person_id);

-- A table takes back only an end date that a table has given.
ALTER TABLE people ADD COLUMN end_date_from_table BOOLEAN NOT NULL DEFAULT FALSE;
